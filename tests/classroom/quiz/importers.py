"""Read the banks back, and mark an answer, by the platforms' own rules (see docs/quizzes.md)."""

import base64
import re
import zipfile
from types import SimpleNamespace

from defusedxml.ElementTree import fromstring


def read_moodle(path):
    """The questions of each category, by the names along its path."""
    categories = {}
    for entry in fromstring(path.read_bytes()).findall("question"):
        if entry.get("type") == "category":
            names = re.split(r"(?<!/)/(?!/)", entry.findtext("category/text"))
            current = categories.setdefault(tuple(x.replace("//", "/") for x in names), [])
        else:
            current.append(_moodle_question(entry))
    return categories


def _moodle_question(entry):
    def respond(given):
        """The first answer that fits gives the mark and the feedback."""
        for answer in entry.findall("answer"):
            text = answer.findtext("text")
            if entry.get("type") == "numerical":
                fits = abs(given - float(text)) <= float(answer.findtext("tolerance"))
            else:
                fits = text == given
            if fits:
                return float(answer.get("fraction")) / 100, answer.findtext("feedback/text")
        return 0, ""

    assert entry.findtext("name/text"), "Moodle refuses a question with no name"
    assert entry.find("questiontext").get("format") == "html"
    return SimpleNamespace(
        sort=entry.get("type"),
        text=entry.findtext("questiontext/text"),
        files={
            f"@@PLUGINFILE@@{x.get('path')}{x.get('name')}": base64.b64decode(x.text)
            for x in entry.findall("questiontext/file")
        },
        solution=entry.findtext("generalfeedback/text"),
        hint=entry.findtext("hint/text"),
        respond=respond,
    )


def read_canvas(path):
    with zipfile.ZipFile(path) as archive:
        manifest = fromstring(archive.read("imsmanifest.xml"))
        files = {x.get("href"): archive.read(x.get("href")) for x in manifest.findall(".//{*}file")}
    listed = manifest.find(".//{*}resource[@type='imsqti_xmlv1p2']/{*}file").get("href")
    assessment = fromstring(files[listed]).find("{*}assessment")
    groups = assessment.findall("{*}section/{*}section")
    items = [group.findall("{*}item") for group in groups]
    return SimpleNamespace(
        settings=fromstring(files[f"{assessment.get('ident')}/assessment_meta.xml"]),
        picks=[x.findtext("{*}selection_ordering/*/{*}selection_number") for x in groups],
        pools=[[_canvas_question(item, files) for item in pool] for pool in items],
        idents=[x.get("ident") for x in (assessment, *groups, *assessment.findall(".//{*}item"))],
    )


def _canvas_question(item, files):
    fields = {x[0].text: x[1].text for x in item.findall(".//{*}qtimetadatafield")}
    said = {x.get("ident"): x.findtext(".//{*}mattext") for x in item.findall("{*}itemfeedback")}
    if_wrong = [name for name in said if re.search("wrong|incorrect", name)]
    always = [name for name in said if re.search("general|all", name) and name not in if_wrong]
    conditions = item.findall("{*}resprocessing/{*}respcondition")

    def respond_in_numbers(given):
        """Every number named is right, whatever its score, and has its upper margin on both sides."""
        for either in item.findall(".//{*}conditionvar/{*}or"):
            exact = float(either.findtext("{*}varequal"))
            if abs(round(given, 4) - exact) <= float(either.findtext("{*}and/{*}varlte")) - exact:
                return 1, ""
        return 0, said[if_wrong[0]]

    def respond_with_option(given):
        labels = item.findall(".//{*}response_label")
        (ident,) = (x.get("ident") for x in labels if x.findtext(".//{*}mattext") == given)
        (met,) = (x for x in conditions if x.findtext("{*}conditionvar/{*}varequal") == ident)
        link = met.find("{*}displayfeedback")
        reply = "" if link is None else said[link.get("linkrefid")]
        return float(met.findtext("{*}setvar", "0")) / 100, reply

    respond = {
        "numerical_question": respond_in_numbers,
        "multiple_choice_question": respond_with_option,
    }
    return SimpleNamespace(
        text=item.findtext("{*}presentation/{*}material/{*}mattext"),
        files=files,
        solution=said[always[0]],
        respond=respond[fields["question_type"]],
    )
