"""Checks the shape of the product's C source, and prints each fault as `FILE:LINE: what is wrong`.

Usage: structure.py [ROOT]

A module is a .c file with the header of the same name. The checks read the text and compile nothing, so they
rely on clang-format's layout: what is declared at file scope starts in the first column.
"""

from __future__ import annotations

import re
import sys
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SHARED_FOLDERS = ("common", "protocol")
PRODUCT_FOLDERS = (*SHARED_FOLDERS, "server", "client")
KINDS_FOLDER = "server/kinds/"
# Every kind of game but the tree, whose headers others may include.
PRIVATE_KIND_FOLDERS = (f"{KINDS_FOLDER}roads/", f"{KINDS_FOLDER}crowd/", f"{KINDS_FOLDER}markov/")

COMMENT_OR_LITERAL = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""", re.S)
INCLUDE = re.compile(r'^#\s*include\s+"([^"]+)"', re.M)
FUNCTION = re.compile(r"^(?=\w)([^;{}()=#]*?)\b(\w+)\([^;{}]*\)\s+\{", re.M)
VARIABLE = re.compile(r"^(?=\w)([^;{}()=#]*?)\b(\w+)(?:\[[^\]]*\])* =", re.M)
LOCAL = re.compile(r"(?:^ +|\(|, )(?:const )?(?:struct |enum )?(?!return )\w+ \**(\w+)(?: =|[,;)\[])", re.M)
NAME_IN_USE = re.compile(r"(?<![\w.])(?<!->)(?<!\(\*)(?<!struct )(?<!enum )[a-z]\w*")
STRUCT = re.compile(r"\b(?:struct|union)\s+(\w+)\s*\{")
CONSTANT = re.compile(r"^#\s*define\s+(\w+)[ \t]+\S", re.M)
STATUS_CHAIN = re.compile(
    r"\b(\w*status)\s*(?:(?:\|\||!=)[^;?]*)?\?\s*\1\s*:|\b(\w*status) == STATUS_OK[^;?{]*\?[^;]*:\s*\2\b"
)

KIND_NAME = r'"(?:tree|roads|crowd|markov)"'
KIND_OF_GAME = r"(?:(?:game|model)(?:->|\.)kind\b|\bkind_of\([^()]*\))(?!->)"
COMPARER = r"\b(?:str(?:n?case|n)?cmp|\w+_is)\([^;{]*?"
KIND_TEST = re.compile(
    "|".join(
        [
            r"\bkind_(?:tree|roads|crowd|markov)\b",
            rf"{KIND_OF_GAME}\s*[!=]=(?!\s*NULL)",
            rf"(?:[!=]=\s*|\bswitch \()[\w>.-]*{KIND_OF_GAME}",
            rf"{COMPARER}(?:{KIND_NAME}|\bkind(?:_of\([^()]*\))?->name\b)",
        ]
    )
)

# For each module, those that it depends on, each with the first place where it does.
Graph = dict[str, dict[str, str]]


@dataclass
class Source:
    path: str
    text: str  # without comments
    code: str  # and without what is quoted; both keep the file's offsets

    @property
    def module(self) -> str:
        return self.path.rpartition(".")[0]

    def place(self, offset: int) -> str:
        line = self.text.count("\n", 0, offset) + 1
        return f"{self.path}:{line}"

    def can_use(self, other: Source) -> bool:
        return other.path.split("/")[0] in (*SHARED_FOLDERS, self.path.split("/")[0])


def blank(match: re.Match[str]) -> str:
    return re.sub(r"[^\n]", " ", match[0])


def read_source(root: Path, path: Path) -> Source:
    raw = path.read_text(encoding="utf-8")
    text = COMMENT_OR_LITERAL.sub(lambda match: blank(match) if match[0][0] == "/" else match[0], raw)
    return Source(path.relative_to(root).as_posix(), text, COMMENT_OR_LITERAL.sub(blank, raw))


def read_sources(root: Path) -> list[Source]:
    paths = [path for folder in PRODUCT_FOLDERS for path in (root / folder).rglob("*.[ch]")]
    return [read_source(root, path) for path in sorted(paths)]


def includes(sources: list[Source]) -> Iterator[tuple[Source, Source, str]]:
    """Each file with a header that it includes, and where. An include names the end of the header's path."""
    by_ending = defaultdict(list)
    for source in sources:
        parts = source.path.split("/")
        for start in range(len(parts)):
            by_ending["/".join(parts[start:])].append(source)
    for source in sources:
        for match in INCLUDE.finditer(source.text):
            beside = by_ending[f"{source.path.rpartition('/')[0]}/{match[1]}"]
            found = beside or [header for header in by_ending[match[1]] if source.can_use(header)]
            if found:
                yield source, min(found, key=lambda header: len(header.path)), source.place(match.start())


def include_graph(sources: list[Source]) -> Graph:
    graph: Graph = defaultdict(dict)
    for source, header, place in includes(sources):
        graph[source.module].setdefault(header.module, f"{place} includes {header.path}")
    return graph


def definitions(source: Source) -> dict[str, bool]:
    """The functions and variables at file scope, each with whether other files can use it."""
    matches = [*FUNCTION.finditer(source.code), *VARIABLE.finditer(source.code)]
    return {match[2]: source.path.endswith(".h") or "static" not in match[1].split() for match in matches}


def call_graph(sources: list[Source]) -> Graph:
    """To name a function or a variable counts as a call. A header's declarations do not."""
    own = {source.path: definitions(source) for source in sources}
    owners = defaultdict(list)
    for source in sources:
        for name, public in own[source.path].items():
            if public:
                owners[name].append(source)
    graph: Graph = defaultdict(dict)
    for source in sources:
        shadowed = {*own[source.path], *LOCAL.findall(source.code)}
        for match in NAME_IN_USE.finditer(source.code):
            name = match[0]
            if name not in owners or name in shadowed or is_declared(source, match.start()):
                continue
            for owner in filter(source.can_use, owners[name]):
                graph[source.module].setdefault(owner.module, f"{source.place(match.start())} uses {name}")
    return graph


def is_declared(source: Source, offset: int) -> bool:
    """Whether the name here is at file scope, and not in a body or a value."""
    before = source.code[:offset]
    return before.count("{") == before.count("}") and "=" not in before[max(map(before.rfind, ";}#")) + 1 :]


def shortest_circle(graph: Graph, start: str) -> list[str]:
    """The modules from `start` round to itself; none if there is no way back."""
    paths, seen = deque([[start]]), {start}
    while paths:
        path = paths.popleft()
        for module in graph.get(path[-1], {}):
            if module == start and len(path) > 1:
                return [*path, start]
            if module not in seen:
                seen.add(module)
                paths.append([*path, module])
    return []


def circles(graph: Graph, of: str) -> Iterator[str]:
    named: set[str] = set()
    for circle in sorted((shortest_circle(graph, module) for module in sorted(graph)), key=len):
        if not named.issuperset(circle):
            named.update(circle)
            steps = [graph[module][following] for module, following in zip(circle, circle[1:])]
            yield f"{steps[0].split()[0]}: a circle of {of}:" + "".join(f"\n    {step}" for step in steps)


def repeats(sources: list[Source], definition: re.Pattern[str], what: str) -> Iterator[str]:
    """One file may have a definition for each branch of an #if."""
    places: dict[str, dict[str, str]] = defaultdict(dict)
    for source in sources:
        for match in definition.finditer(source.text):
            places[match[1]].setdefault(source.path, source.place(match.start()))
    for name, by_file in places.items():
        first, *others = by_file.values()
        if others:
            yield f"{first}: {what} {name} is also defined at {', '.join(others)}"


def kind_tests(sources: list[Source]) -> Iterator[str]:
    def is_outside(source: Source) -> bool:
        return source.path.startswith("server/") and not source.path.startswith(KINDS_FOLDER)

    for source in filter(is_outside, sources):
        for match in KIND_TEST.finditer(source.text):
            yield f"{source.place(match.start())}: a test of the kind of game outside {KINDS_FOLDER}"
    for source, header, place in includes(sources):
        if is_outside(source) and header.path.startswith(PRIVATE_KIND_FOLDERS):
            yield f"{place}: {header.path} is included outside {KINDS_FOLDER}"


def status_chains(sources: list[Source]) -> Iterator[str]:
    for source in sources:
        for match in STATUS_CHAIN.finditer(source.code):
            yield f"{source.place(match.start())}: a chain of statuses; use TRY, an if or goto done"


def main() -> int:
    root = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    sources = read_sources(root)
    if not sources:
        sys.exit(f"{root} has no C source in {', '.join(PRODUCT_FOLDERS)}")
    faults = [
        *circles(include_graph(sources), "includes"),
        *circles(call_graph(sources), "calls"),
        *repeats(sources, STRUCT, "the tag"),
        *repeats(sources, CONSTANT, "the constant"),
        *kind_tests(sources),
        *status_chains(sources),
    ]
    for fault in dict.fromkeys(faults):
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
