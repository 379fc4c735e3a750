"""A Canvas quiz as a QTI 1.2 package: a group for each kind, from which one version is picked.

Canvas reads less than QTI allows, and finds much by its shape or its name. docs/quizzes.md names
the parts of its source that this follows.
"""

import io
import zipfile
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from ...course.practice.question import Question
from ...show.page import element
from .markup import asked, decimal, node, replies, solution, xml_file
from .pools import Quiz

QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
SETTINGS = "http://canvas.instructure.com/xsd/cccv1p0"
SETTINGS_TYPE = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
RESPONSE = "response1"
# Canvas tells these two from an option's feedback by the words in their names.
ALWAYS, IF_WRONG = "general_fb", "general_incorrect_fb"
SMALLEST = 0.01  # Canvas rounds what is typed to four decimals, so less would lose its third figure


def canvas_zip(quiz: Quiz) -> bytes:
    # Canvas overwrites whatever it has under the same identifier, so each holds the run's code.
    name = f"fishlib_{quiz.code}"
    pictures: dict[str, bytes] = {}
    groups = []
    for number, pool in enumerate(quiz.pools, 1):
        group = node("section", _pick_one(), ident=f"{name}_{number}", title=pool.title)
        for version, question in enumerate(pool.questions, 1):
            ident = f"{name}_{number}_{version}"
            address = f"{name}/{ident}.png"
            html, png = asked(question, address)
            if png:
                pictures[address] = png
            group.append(_item(question, html, ident, f"{pool.title}, version {version}"))
        groups.append(group)
    whole = node("section", *groups, ident="root_section")
    assessment = node("assessment", whole, ident=name, title=quiz.title)
    questions, settings = f"{name}/{name}.xml", f"{name}/assessment_meta.xml"
    files = {
        "imsmanifest.xml": _manifest(name, questions, settings, pictures),
        questions: node("questestinterop", assessment, xmlns=QTI),
        settings: _settings(quiz, name),
    }
    return _zipped({path: xml_file(root) for path, root in files.items()} | pictures)


def _pick_one() -> Element:
    points = node("selection_extension", node("points_per_item", "1"))
    return node("selection_ordering", node("selection", node("selection_number", "1"), points))


def _item(question: Question, html: str, ident: str, title: str) -> Element:
    if question.options:
        sort, (shown, conditions, feedback) = "multiple_choice_question", _options(question, html)
    else:
        sort, (shown, conditions, feedback) = "numerical_question", _number(question, html)
    fields = [
        node("qtimetadatafield", node("fieldlabel", label), node("fieldentry", entry))
        for label, entry in {"question_type": sort, "points_possible": "1"}.items()
    ]
    score = node("decvar", varname="SCORE", vartype="Decimal", minvalue="0", maxvalue="100")
    return node(
        "item",
        node("itemmetadata", node("qtimetadata", *fields)),
        shown,
        node("resprocessing", node("outcomes", score), _show(ALWAYS, node("other")), *conditions),
        _feedback(ALWAYS, _material(solution(question), "html")),
        *feedback,
        ident=ident,
        title=title,
    )


def _options(question: Question, html: str) -> tuple[Element, list[Element], list[Element]]:
    """What is shown, how it is judged, and what is said."""
    ident = {letter: str(1001 + k) for k, letter in enumerate(question.lettered)}
    labels = [
        node("response_label", _material(option, "plain"), ident=ident[letter])
        for letter, option in question.lettered.items()
    ]
    box = node(
        "response_lid", node("render_choice", *labels), ident=RESPONSE, rcardinality="Single"
    )
    said = {ident[letter]: reply for letter, reply in replies(question).items()}
    conditions = [_show(f"{wrong}_fb", _response("varequal", wrong)) for wrong in said]
    return (
        node("presentation", _material(html, "html"), box),
        [*conditions, _full_marks(_response("varequal", ident[question.right]))],
        [_feedback(f"{wrong}_fb", _material(reply, "plain")) for wrong, reply in said.items()],
    )


def _number(question: Question, html: str) -> tuple[Element, list[Element], list[Element]]:
    """Canvas gives full marks for every number that it is told of.

    So the named mistakes are not answers here, but a list that is shown after any wrong number.
    """
    scale = 1
    while 0 < abs(question.right) * scale < SMALLEST:
        scale *= 1000
    if scale > 1:
        html += f"<p><strong>Multiply your answer by {scale:,} before you type it.</strong></p>"
    right = question.right * scale
    margin = abs(right) * question.tolerance
    within = node(
        "and",
        _response("vargte", decimal(right - margin)),
        _response("varlte", decimal(right + margin)),
    )
    blank = node("render_fib", node("response_label", ident="answer1"), fibtype="Decimal")
    box = node("response_str", blank, ident=RESPONSE, rcardinality="Single")
    mistakes = "".join(
        element("li", f"About {decimal(wrong * scale, 3)}: {reply}")
        for reply, wrong in question.mistakes.items()
    )
    listed = f"<p>Is your answer one of these usual mistakes?</p><ul>{mistakes}</ul>"
    return (
        node("presentation", _material(html, "html"), box),
        [
            _full_marks(node("or", _response("varequal", decimal(right)), within)),
            _show(IF_WRONG, node("other")),
        ],
        [_feedback(IF_WRONG, _material(listed, "html"))],
    )


def _material(text: str, form: str) -> Element:
    return node("material", node("mattext", text, texttype=f"text/{form}"))


def _response(comparison: str, value: str) -> Element:
    return node(comparison, value, respident=RESPONSE)


def _full_marks(test: Element) -> Element:
    marks = node("setvar", "100", action="Set", varname="SCORE")
    return node("respcondition", node("conditionvar", test), marks, **{"continue": "No"})


def _show(feedback: str, test: Element) -> Element:
    link = node("displayfeedback", feedbacktype="Response", linkrefid=feedback)
    return node("respcondition", node("conditionvar", test), link, **{"continue": "Yes"})


def _feedback(ident: str, material: Element) -> Element:
    return node("itemfeedback", node("flow_mat", material), ident=ident)


def _settings(quiz: Quiz, name: str) -> Element:
    settings = {
        "title": quiz.title,
        "quiz_type": "assignment",
        "points_possible": str(len(quiz.pools)),
        "shuffle_answers": "true",
        "available": "false",  # unpublished, until the instructor has looked at it
    }
    return node("quiz", *(node(*x) for x in settings.items()), identifier=name, xmlns=SETTINGS)


def _manifest(name: str, questions: str, settings: str, pictures: Iterable[str]) -> Element:
    def resource(ident: str, sort: str, path: str, *more: Element) -> Element:
        return node(
            "resource", node("file", href=path), *more, identifier=ident, type=sort, href=path
        )

    needs_settings = node("dependency", identifierref=f"{name}_settings")
    resources = node(
        "resources",
        resource(name, "imsqti_xmlv1p2", questions, needs_settings),
        resource(f"{name}_settings", SETTINGS_TYPE, settings),
        *(resource(f"{name}_picture_{k}", "webcontent", path) for k, path in enumerate(pictures)),
    )
    about = node("metadata", node("schema", "IMS Content"), node("schemaversion", "1.1.3"))
    parts = about, node("organizations"), resources
    return node("manifest", *parts, identifier=f"{name}_manifest", xmlns=PACKAGE)


def _zipped(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)  # with no date, so that a seed gives the same bytes
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
