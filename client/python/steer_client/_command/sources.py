"""The files that a module is made of, found by reading its imports. Nothing is run."""

from __future__ import annotations

import ast
import contextlib
import importlib.util
import os
import sys
import sysconfig
from collections.abc import Iterator
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path

_PACKAGE_FOLDERS = {"site-packages", "dist-packages"}


def source_files(module: str) -> list[str]:
    """Its own, and those that it imports from its package or from outside the installed ones."""
    package = module.partition(".")[0]
    files: set[str] = set()
    seen, waiting = {module}, [module]
    while waiting:
        for spec in _specs(waiting.pop()):
            path = spec.origin if spec.has_location else None
            if not path or path in files or not (spec.name.partition(".")[0] == package or _is_local(path)):
                continue
            files.add(path)
            imported = set(_imports(spec.parent or "", path)) - seen
            seen |= imported
            waiting += imported
    return sorted(map(os.path.abspath, files))


def _specs(module: str) -> Iterator[ModuleSpec]:
    """Those of the module's packages and its own, as far as they exist."""
    name, *inner = module.split(".")
    spec = None
    with contextlib.suppress(ImportError, ValueError):
        spec = importlib.util.find_spec(name)
    while spec:
        yield spec
        if not inner or not spec.submodule_search_locations:
            return
        folders, part = list(spec.submodule_search_locations), inner.pop(0)
        name = f"{name}.{part}"
        # Under its whole name, a namespace package would look for its parent among the loaded modules.
        spec = PathFinder.find_spec(part, folders)
        if spec:
            spec.name = name
            if not spec.has_location:
                spec.submodule_search_locations = [os.path.join(folder, part) for folder in folders]


def _is_local(path: str) -> bool:
    parents = Path(path).parents
    ours = Path(sysconfig.get_path("stdlib")), Path(__file__).parents[1]
    return _PACKAGE_FOLDERS.isdisjoint(Path(path).parts) and not any(folder in parents for folder in ours)


def _imports(package: str, path: str) -> Iterator[str]:
    try:
        tree = ast.parse(Path(path).read_bytes())
    except (OSError, SyntaxError, ValueError):  # as of a compiled module
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            with contextlib.suppress(ImportError):
                origin = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                yield from (f"{origin}.{alias.name}" for alias in node.names)


def look_first_in(folder: str) -> None:
    """Modules and relative paths are then found from there. Modules in the present folder still are."""
    sys.path.insert(0, os.path.abspath(folder))
    os.chdir(folder)
