"""Build the course as a site that works with no network, redoing only what has changed.

python start.py book          the whole site
python start.py book 02 03    only the pictures, questions and decks of the chapters whose names start so
"""

import os
import re
import shutil
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from sphinx.cmd.build import build_main

import fishlib as fl
from fishlib.course.practice.kinds import chapters_with_practice
from fishlib.course.restore import originals

from .agreement import agreement_page
from .reference import library_page
from .site import cache, frames, pages, practice, versions
from .site.cache import CACHE, ROOT, write_if_changed
from .site.contents import contents, toctrees
from .site.exercises import folded
from .site.front import front_page
from .site.slides import write_deck

SITE = ROOT / "book"
SOURCE, TREES = CACHE / "source", CACHE / "trees"
COPIED = ("docs/[!.]*.*", "notebooks/data/*.md", "assignments/*.md", "LICENSE-TEXT.md", "LICENSE")
SCRIPTS = [
    "numbers",
    "storage",
    "exercises",
    "mastery",
    "versions",
    "practice",
    "progress",
    "reading",
]
STATIC = [ROOT / f"tools/site/static/{name}.js" for name in SCRIPTS]
MOST_AT_ONCE = 4  # chapters; each takes a few hundred MB


def literal(text: str) -> str:
    return re.sub(r"([\\`*_$<\[])", r"\\\1", text).replace("\n", "\n\n")


def stocks_page() -> str:
    lines = ["# The stocks", "Numbers are in thousands, weights in kg, and landings in tonnes."]
    for name, row in fl.stocks().iterrows():
        stock = fl.load(name)
        facts = f'`fl.load("{name}")`: {row["years"]}, ages {row["ages"]}. {stock.description}'
        lines += [f"## {stock.name}", facts, f"**Credit.** {literal(stock.credit)}"]
        lines.append(folded("Notes on the data", literal(stock.notes)))
    return "\n\n".join(lines)


def render(notebooks: list[Path]) -> dict[Path, frames.Rendered]:
    """Write the pictures of these notebooks, several at a time, and their questions and decks."""
    done = {}
    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_AT_ONCE)) as pool:
        results = pool.map(lambda notebook: frames.rendered(notebook, SITE), notebooks)
        for notebook, rendered in zip(notebooks, results, strict=True):
            done[notebook] = rendered
            chapter = pages.chapter_number(notebook)
            if chapter is not None:
                if chapter in chapters_with_practice():
                    versions.write(chapter, SITE)
                write_deck(notebook, rendered, SITE)
            print(notebook.stem, flush=True)
    return done


def with_exercises(notebooks: Iterable[Path]) -> dict[int | str, Path]:
    """The notebooks in the order of the contents, by what `fl.exercises` is given for each."""
    by_page = {path.relative_to(ROOT).with_suffix("").as_posix(): path for path in notebooks}
    ordered = [by_page[page] for part in contents(by_page).values() for page in part]
    return {name: path for path in ordered if (name := pages.exercises_of(path)) is not None}


def sources(rendered: dict[Path, frames.Rendered]) -> dict[str, bytes]:
    """All that Sphinx reads, by path."""
    agreement = [*cache.science(), ROOT / "tools/agreement.py"]
    texts = {
        "docs/stocks.md": stocks_page(),
        "docs/agreement.md": cache.kept("agreement", agreement, agreement_page),
        "docs/library.md": library_page(),
        practice.PROGRESS: practice.progress_page(with_exercises(originals().values())),
    }
    for path in originals().values():  # and not a student's own copies
        texts[path.relative_to(ROOT).as_posix()] = pages.page(path, rendered.get(path), SITE)
    copied = [path for pattern in COPIED for path in ROOT.glob(pattern)]
    files = {path.relative_to(ROOT).as_posix(): path.read_bytes() for path in copied}
    files |= {name: text.encode() for name, text in texts.items()}
    names = [name.rpartition(".")[0] for name in files if name.endswith((".md", ".ipynb"))]
    return files | {"index.md": f"{front_page(SITE)}\n\n{toctrees(names)}".encode()}


def forget(name: Path) -> None:
    """Remove a page that the course no longer has, and all that was made for it."""
    made = [SOURCE / name, SITE / name.with_suffix(".html")]
    if name.suffix == ".ipynb":
        made += [SITE / "downloads" / f"{name.name}{ending}" for ending in ("", ".js")]
        made.append(SITE / "slides" / f"{name.stem}.html")
        shutil.rmtree(SITE / "_frames" / name.stem, ignore_errors=True)
    for path in made:
        path.unlink(missing_ok=True)


def lay_out(files: dict[str, bytes]) -> None:
    for old in [path.relative_to(SOURCE) for path in SOURCE.rglob("*") if path.is_file()]:
        if old.as_posix() not in files:
            forget(old)
    for name, content in files.items():
        write_if_changed(SOURCE / name, content)
    for path in STATIC:
        write_if_changed(SITE / "_static" / path.name, path.read_bytes())


def outline(files: dict[str, bytes]) -> str:
    """A digest of what every page holds: the titles in the contents, the scripts and the styles."""
    titles = {name: re.findall(rb'(?m)(?:^|")# (.*)', text)[:1] for name, text in files.items()}
    shared = [ROOT / "docs/conf.py", ROOT / "docs/book.css", *STATIC]
    return cache.digest(str(titles), [*shared, *SITE.glob("_static/sliders.*")])


def run_sphinx(new_outline: str) -> int:
    stamp = TREES / "outline"
    if not stamp.exists() or stamp.read_text(encoding="utf-8") != new_outline:
        shutil.rmtree(TREES, ignore_errors=True)
    # Sphinx warns of a page only as it reads it, so a build that fails must not be built upon.
    stamp.unlink(missing_ok=True)
    options = ["-q", "-W", "--keep-going", "-c", str(SOURCE / "docs"), "-d", str(TREES)]
    status = int(build_main([*options, str(SOURCE), str(SITE)]))
    # myst-nb leaves working copies beside the site, and has no setting for their place.
    shutil.rmtree(SITE.parent / "jupyter_execute", ignore_errors=True)
    # The theme's 1.5 MB script redraws a few icons that its font shows just as well.
    write_if_changed(SITE / "_static/scripts/fontawesome.js", "")
    if not status:
        stamp.write_text(new_outline, encoding="utf-8")
    return status


def main(prefixes: list[str]) -> int | str:
    os.environ["TQDM_DISABLE"] = "1"
    notebooks = [path for path in originals().values() if path.parent.name == "notebooks"]
    for prefix in prefixes:
        if not any(path.name.startswith(prefix) for path in notebooks):
            return f"No chapter's name starts with {prefix}. Give two digits, as in 02."
    try:
        rendered = render([x for x in notebooks if x.name.startswith(tuple(prefixes or [""]))])
    except frames.ChapterError as error:
        return str(error)
    if prefixes:
        return 0
    lay_out(files := sources(rendered))
    if status := run_sphinx(outline(files)):
        return status
    print(f"Open {SITE / 'index.html'} in a browser.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
