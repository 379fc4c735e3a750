"""Arrange the files of a hand-in as they lay on the student's own computer."""

import posixpath
import re
from itertools import count
from urllib.parse import unquote

from .pieces import COPY, Piece, rank, sources_of
from .unpacking import safe_name

PICTURE = re.compile(r"""!\[[^\]\n]{0,300}\]\(<?([^)>"\n]+)|<img\b[^>]{0,300}?src=["']([^"']+)""")
QUOTED_PATH = re.compile(r"""["']([^"'\n]{1,200}\.\w{1,8})["']""")
RUN = re.compile(r"%run +(?:-\w +)*([^\s\"']+)")
OTHERS = ".others"
LONGEST_PLACE = 120  # Windows allows 260 characters in a whole path


def layout(pieces: list[Piece], taken: Piece | None, rivals: list[Piece]) -> dict[str, Piece]:
    """Where each file goes. The notebook comes first, with its files where it looks for them.

    rivals: the notebooks that might have been taken. They are put aside, unless it uses them.
    """
    places: dict[str, Piece] = {}
    text = _text_of(pieces, taken)
    top, home = _top_and_home(taken, text)
    if taken:
        name = re.sub(r"(?i)\.ipynb.*", ".ipynb", taken.parts[-1])
        name = safe_name(COPY.sub("", name) if taken.sender.attempt else name)
        places[posixpath.join(home, name)] = taken
        for link in _links(text, home):
            if (piece := _linked(link, pieces, top)) and _is_free(link, places):
                places[link] = piece
    # A zip has been unpacked, so it is kept only if the notebook reads it whole.
    rest = [x for x in pieces if not x.file.is_zip and x not in places.values()]
    for piece in sorted(rest, key=rank, reverse=True):
        *folders, name = _own_place(piece, top if taken else piece.parts[:-1], text)
        if piece in rivals or (taken is None and ".ipynb" in name.lower()):
            folders = [OTHERS]
        elif not _is_free("/".join([*folders, name]), places):
            folders = []
        names = (f"{k}-{name}" if k > 1 else name for k in count(1))
        choices = ("/".join([*folders, x]) for x in names)
        places[next(x for x in choices if _is_free(x, places))] = piece
    return places


def _text_of(pieces: list[Piece], taken: Piece | None) -> str:
    """The notebook, and then whatever it may import or run, since all of them may name files."""
    texts = sources_of(taken.file.path) if taken else []
    for piece in pieces:
        if piece.is_notebook and piece != taken:
            texts += sources_of(piece.file.path)
        elif piece.parts[-1].endswith(".py"):
            texts.append(piece.file.path.read_text(encoding="utf-8", errors="replace"))
    return "\n".join(texts)


def _top_and_home(notebook: Piece | None, text: str) -> tuple[tuple[str, ...], str]:
    """The folder that the work stays within, and the way down from there to the notebook.

    That is the notebook's own folder, unless it reaches up with a path such as ../data/m.csv.
    """
    folders = notebook.parts[:-1] if notebook else ()
    climbs = [len(x) // 3 for x in re.findall(r"(?:\.\./)+", re.sub(r"\\+", "/", text))]
    depth = max(len(folders) - max(climbs, default=0), 0)
    return folders[:depth], "/".join(map(safe_name, folders[depth:]))


def _links(text: str, home: str) -> list[str]:
    """The paths in the text that stay within the hand-in, from its top."""
    paths = [unquote((x[1] or x[2])[:300].strip()) for x in PICTURE.finditer(text)]
    paths += QUOTED_PATH.findall(text) + RUN.findall(text)
    paths = [posixpath.join(home, path.replace("\\", "/")) for path in paths]
    links = dict.fromkeys(map(posixpath.normpath, paths))
    return [
        link
        for link in links
        if len(link) <= LONGEST_PLACE and all(step == safe_name(step) for step in link.split("/"))
    ]


def _linked(link: str, pieces: list[Piece], top: tuple[str, ...]) -> Piece | None:
    """A platform flattens folders and renames files, which would break the notebook's links."""
    steps = tuple(link.split("/"))
    wanted = steps[-1].casefold().replace(" ", "_")
    fits = [
        (x.parts == top + steps, x.sender.attempt, name == wanted, k)
        for k, x in enumerate(pieces)
        if wanted in (name := x.parts[-1].casefold().replace(" ", "_"), COPY.sub("", name))
    ]
    return pieces[max(fits)[-1]] if fits else None


def _own_place(piece: Piece, top: tuple[str, ...], text: str) -> list[str]:
    """The folders from the top down to a file, and then its name."""
    *folders, name = piece.parts
    for folder in top:
        if folders[:1] != [folder]:
            break
        del folders[0]
    # Canvas renames a module that is uploaded again, and Python cannot import tools-1.py.
    plain = COPY.sub("", name)
    if piece.file.depth == 0 and name not in text:
        module = plain.endswith(".py") and plain.removesuffix(".py") in text
        name = plain if module or plain in text else name
    steps = [safe_name(step) for step in (*folders, name)]
    return steps if len("/".join(steps)) <= LONGEST_PLACE else steps[-1:]


def _is_free(place: str, places: dict[str, Piece]) -> bool:
    """Neither it nor a folder above it is a file yet, on a disk that ignores letter case."""
    new = f"{place.casefold()}/"
    used = (f"{x.casefold()}/" for x in places)
    return not any(x.startswith(new) or new.startswith(x) for x in used)
