"""Check what imports what: the contracts in .importlinter, and that no module leads back to itself."""

import sys
from graphlib import CycleError, TopologicalSorter

import grimp
from importlinter.cli import lint_imports


def circle() -> list[str]:
    """Modules that import one another in a circle, if there are any.

    The contracts compare siblings, and so miss a circle through a package's own __init__.py.
    """
    graph = grimp.build_graph("fishlib", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


if __name__ == "__main__":
    broken = lint_imports(no_cache=True, no_logo=True)
    if modules := circle():
        sys.exit(f"These modules import one another in a circle: {' -> '.join(modules)}")
    sys.exit(broken)
