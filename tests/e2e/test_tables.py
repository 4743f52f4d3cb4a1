"""Payoff tables as programs and people write them are read as the game that they hold, or refused."""

import io
import itertools
import logging
import re

import numpy as np
import pandas as pd
import pytest
from e2e.harness import ROOT, SHARED, needs_shared, steer, steer_json

from steer_client import InvalidInput
from steer_client._games.body import create_body

TABLES = SHARED / "games/tables"


def payoffs_in(efg):
    """[player, row, column] of a two-player game as the mediator writes it."""
    rows = len(re.findall(r'"[^"]*"', re.search(r"^p .*\{(.*)\}", efg, re.MULTILINE)[1]))
    pairs = [line.replace(",", " ").split() for line in re.findall(r"^t .*\{(.*)\}", efg, re.MULTILINE)]
    numbers = [[np.divide(*map(float, f"{number}/1".split("/")[:2])) for number in pair] for pair in pairs]
    return np.moveaxis(np.reshape(numbers, (rows, -1, 2)), -1, 0)


def as_r(frame, separator=",", names=True, corner=True):
    """As write.csv, write.csv2 and write.table."""

    def spell(value):
        number = f"{value:g}".replace(".", "," if separator == ";" else ".") if np.isreal(value) else None
        return number or f'"{value}"'

    named = list(frame.columns) != list(range(frame.shape[1]))
    lines = [
        ['""'] * (names and corner) + [f'"{name if named else f"V{name + 1}"}"' for name in frame.columns]
    ]
    for label, row in zip(frame.index, frame.to_numpy().tolist()):
        lines.append(
            [f'"{label + 1 if isinstance(frame.index, pd.RangeIndex) else label}"'] * names
            + list(map(spell, row))
        )
    return "".join(separator.join(line) + "\n" for line in lines)


def savetxt(numbers, **options):
    text = io.StringIO()
    np.savetxt(text, numbers, **options)
    return text.getvalue()


def markdown(frame):
    lines = [["", *frame.columns], ["---"] * (frame.shape[1] + 1), *frame.itertuples()]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def as_programs_write(frame):
    """Each way, and whether it must be read. The others hide where their labels are, and may be refused."""
    yield "pandas", frame.to_csv(), True
    yield "tabs", frame.to_csv(sep="\t"), True
    yield "spreadsheet", "\ufeffPayoffs\r\n\r\n" + frame.to_csv(lineterminator="\r\n"), True
    yield "markdown", markdown(frame), True
    yield "write.csv", as_r(frame), True
    yield "write.table", as_r(frame, " ", corner=False), True
    yield "write.csv without names", as_r(frame, names=False), False
    yield "write.csv2", as_r(frame, ";"), False
    yield "no index", frame.to_csv(index=False), False
    yield "no header", frame.to_csv(header=False), False
    yield "named index", frame.to_csv(index_label="action"), False
    yield "printed", frame.to_string(), False


def layouts(first, second, rows, columns):
    """Each gives a name, a text, the payoffs that it holds, and whether it must be read."""

    def frame(cells):
        return pd.DataFrame(cells, index=rows, columns=columns)

    both, zero_sum = np.stack([first, second]), np.stack([first, -first])
    for name, text, sure in as_programs_write(frame(first)):
        yield f"zero-sum, {name}", text, zero_sum, sure
    for delimiter in " ,\t":
        yield "savetxt", savetxt(first, delimiter=delimiter), zero_sum, False
        blocks = "\n".join(savetxt(matrix, delimiter=delimiter, fmt="%g") for matrix in both)
        yield "matrices", blocks, both, False
        yield "lrsnash", "{} {}\n\n".format(*first.shape) + blocks, both, True
    yield "labelled matrices", f"A\n{frame(first).to_csv()}\nB\n{frame(second).to_csv()}", both, False
    for spelling in (
        "({:g}, {:g})",
        "{:g}; {:g}",
        "${:g}, ${:g}",
        "{:g}%, {:g}%",
        "{:g}:{:g}",
        "{:g}/{:g}",
        "{:g},{:g}",
    ):
        cells = frame(np.vectorize(spelling.format)(first, second))
        for name, text, sure in as_programs_write(cells):
            yield f"{spelling}, {name}", text, both, sure and spelling[4:6] not in ("/{", ",{", "; ")
    wide = pd.concat({"Row": frame(first), "Column": frame(second)}, axis=1).swaplevel(axis=1)
    wide = wide[[(column, player) for column in frame(first).columns for player in ("Row", "Column")]]
    yield "two columns", wide.to_csv(), both, False
    labels = frame(first).axes
    profiles = [
        (labels[0][i], labels[1][j], first[i, j], second[i, j])
        for i, j in itertools.product(*map(range, first.shape))
    ]
    for names in ["row", "col", "u1", "u2"], ["a", "b", "c", "d"], None:
        for name, text, sure in as_programs_write(pd.DataFrame(profiles, columns=names)):
            yield f"profiles {names}, {name}", text, both, sure and name == "pandas" and "u1" in (names or [])
    for summary in "sum", "min", "max", "mean":
        yield (
            summary,
            frame(first).assign(**{f"Row {summary}": frame(first).agg(summary, axis=1)}).to_csv(),
            None,
            False,
        )


@pytest.mark.parametrize("seed", range(12))
def test_a_random_game_is_never_read_as_another(daemon, seed):
    chance = np.random.default_rng(seed)
    shape = chance.integers(2, 5, 2)
    first, second = chance.integers(-9 * (seed % 2), 10, (2, *shape)) / (4 if seed % 3 == 2 else 1)
    rows, columns = (None, None) if seed % 4 == 0 else (list("wxyz"[: shape[0]]), list("abcd"[: shape[1]]))
    faults = []
    for name, text, payoffs, sure in layouts(first, second, rows, columns):
        reply = daemon.post("/v1/efg", {"game_text": text})
        if reply.status != 200:
            faults += [(name, text, reply.expect(422).json["detail"])] * sure
        elif not np.array_equal(payoffs_in(reply.body.decode()), payoffs):
            faults.append((name, text, daemon.post("/v1/show", {"game_text": text}).json["note"]))
    assert not faults, "\n".join(map(repr, faults))


@needs_shared
@pytest.mark.parametrize(
    ("arguments", "value", "said"),
    [
        *(
            (f"{name} --objective player:1", 4.6, "2 by 3, zero-sum")
            for name in ["r-write-csv.csv", "pandas-index.csv", "numeric-labels.csv", "savetxt.txt"]
        ),
        *(
            (name, 10.5, "2 by 2, pairs")
            for name in ["two-columns-per-action.csv", "slashes.csv", "dollars.csv", "markdown.md"]
        ),
        ("row-per-profile.csv", 10.5, "profiles"),
        ("two-matrices.txt", 10.5, "matrices"),
        ("one-matrix.csv", 0, "zero-sum"),
        ("one-matrix.csv --table symmetric", 2, "symmetric"),
        ("spaces.txt --objective player:1", 1.75, "with no labels"),
        ("textbook-pairs.csv", 2, "pairs"),
        ("die.efg", 2.5, "rescaled"),
        ("thirds.efg", 2, "rescaled"),
    ],
)
def test_the_shared_tables(daemon, arguments, value, said):
    done = steer("solve", *arguments.split(), "--url", daemon.url, "--json", cwd=TABLES)
    assert float(re.search(r'"value": ([^,]+)', done.stdout)[1]) == pytest.approx(value)
    assert said in done.stderr


@pytest.mark.parametrize(
    ("text", "flags", "payoffs"),
    [
        ("0,1,2\n4,5,6\n7,3,5", "--labels columns", [[4, 5, 6], [7, 3, 5]]),
        ("0,1,2\n4,5,6\n7,3,5", "--labels none", [[0, 1, 2], [4, 5, 6], [7, 3, 5]]),
        ("0,4,5\n1,7,3", "--labels rows", [[4, 5], [7, 3]]),
        ("1/2,7/2\n2/4,6/6", "--table pairs", [[1, 7], [2, 6]]),
        ("1/2,7/2\n2/4,6/6", "--table zero-sum", [[0.5, 3.5], [0.5, 1]]),
        ("0,5;7,5\n2,5;6,5", "--table pairs", [[0, 7], [2, 6]]),
        ("0,5;7,5\n2,5;6,5", "--table zero-sum", [[0.5, 7.5], [2.5, 6.5]]),
        ("1,1,3,3\n1,2,0,5\n2,1,5,0\n2,2,1,1", "--table profiles", [[3, 0], [5, 1]]),
        ("A\\B,l,r\nu,0,0,7,2\nd,2,7,6,6", "--table pairs", [[0, 7], [2, 6]]),
        ("2,2\n0,7\n2,6\n0,2\n7,6", "--table matrices", [[0, 7], [2, 6]]),
    ],
)
def test_a_flag_settles_what_is_refused(daemon, text, flags, payoffs):
    arguments = ["show", "-", "--efg", "--url", daemon.url]
    assert flags in steer(*arguments, input=text, status=2).stderr
    done = steer(*arguments, *flags.split(), input=text)
    assert payoffs_in(done.stdout)[0].tolist() == payoffs
    assert "the table is read as" in done.stderr


def test_an_objective_matrix_is_read_as_the_table_is(daemon, tmp_path):
    (tmp_path / "square.csv").write_text("0,1\n0,0\n")
    found = steer_json("solve", "chicken", "--objective", f"file:{tmp_path}/square.csv", "--url", daemon.url)
    assert [plan["actions"] for plan in found["plans"]] == [[0, 1]]


DILEMMA = np.array([[3, 0], [5, 1]])
PAIRS = [[(3, 3), (0, 5)], [(5, 0), (1, 1)]]


@pytest.mark.parametrize(
    ("game", "settings"),
    [
        (PAIRS, {}),
        (np.array(PAIRS).tolist(), {"table": "pairs"}),
        ([DILEMMA, DILEMMA.T], {}),
        (np.stack([DILEMMA, DILEMMA.T]), {}),
        ((DILEMMA.tolist(), DILEMMA.T.tolist()), {}),
        ([DILEMMA.tolist(), DILEMMA.T.tolist()], {"table": "matrices"}),
        (DILEMMA, {"table": "symmetric"}),
        (pd.DataFrame(PAIRS), {}),
        (pd.DataFrame(DILEMMA, index=[10, 20], columns=[10, 20]), {"table": "symmetric"}),
        (pd.DataFrame({"a": list("CCDD"), "b": list("CDCD"), "x": [3, 0, 5, 1], "y": [3, 5, 0, 1]}), {}),
        (
            [
                pd.DataFrame(DILEMMA, list("CD"), list("CD")),
                pd.DataFrame(DILEMMA.T, list("CD"), list("CD"))[::-1],
            ],
            {},
        ),
    ],
)
def test_python_forms_of_the_dilemma(daemon, game, settings):
    assert payoffs_in(
        daemon.post("/v1/efg", create_body(game, settings)).expect(200).body.decode()
    ).tolist() == [DILEMMA.tolist(), DILEMMA.T.tolist()]


def test_python_asks_or_says_which_reading_it_took(mediator, caplog):
    with pytest.raises(InvalidInput, match='table="matrices" or table="pairs"'):
        mediator.show(np.array(PAIRS).tolist())
    frame = pd.DataFrame([[(0, 0), (7, 2)], [(2, 7), (6, 6)]], ["dare", "yield"], ["dare", "yield"])
    matrix = pd.DataFrame([[1, 0], [0, 0]], ["dare", "yield"], ["yield", "dare"])
    for objective in pd.Series([0, 0, 1, 0]), matrix, matrix.stack(), [[0, 1], [0, 0]]:
        with caplog.at_level(logging.WARNING):
            found = mediator.solve(frame, objective=objective)
        assert [entry["actions"][0]["action"] for entry in found["advice"][:2]] == ["dare", "yield"]
    assert "2 by 2, pairs" in caplog.text


@pytest.mark.parametrize("concept", ["nfcce", "efcce", "ccert"])
def test_one_huge_payoff_does_not_keep_the_solver_going(concept):
    table = ROOT / "tests/fuzz/seeds/game/fault-endless-plans.tsv"
    solved = steer_json("solve", table, "--concept", concept, "--objective", "player:1")
    assert solved["value"] == pytest.approx(41 / 42)


def test_cuts_that_rounding_breaks_do_not_keep_the_solver_going():
    solved = steer_json("solve", ROOT / "tests/fuzz/seeds/game/fault-repeated-cuts.nfg", "--concept", "nfcce")
    assert solved["value"] == pytest.approx(0.7 * 4503518760866.114)


@pytest.mark.parametrize("concept", ["nfcce", "efce", "comm"])
def test_what_rounding_leaves_of_a_zero_does_not_fail_the_certificate(tmp_path, concept):
    left = 0.1 + 0.2 - 0.3
    table = tmp_path / "computed.nfg"
    table.write_text(f'NFG 1 R "" {{ "A" "B" }} {{ 3 2 }} 3 -3 2 -2 {-left} {left} -2 2 -17 17 0 0')
    solved = steer_json("solve", table, "--concept", concept, "--objective", "player:1")
    assert solved["value"] == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "table"),
    [(",C,D\nC,3,0\nD,5,1\n\n,C,D\nD,0,1\nC,3,5\n", "matrices"), (",D,C\nC,0,3\nD,1,5\n", "symmetric")],
)
def test_labels_in_another_order_give_the_same_dilemma(daemon, text, table):
    done = steer("solve", "-", "--table", table, "--url", daemon.url, "--json", input=text)
    assert float(re.search(r'"value": ([^,]+)', done.stdout)[1]) == pytest.approx(2)
    assert "matched by name" in done.stderr


@pytest.mark.parametrize(
    "table",
    [
        ";l;r\nu;{};0\nd;0;{}\n",
        ";l;r\nu;({}; 1);(0; 0)\nd;(0; 0);(1; {})\n",
        ";l;r\nu;{} €;0 €\nd;0 €;{} €\n",
        "others;stay;go\n0;{};0\n1;0;{}\n",
        "state;a_1;u_1;to_state\ns;x;{};s\ns;y;{};s\n",
        "prior;world;a_A;a_B;u_A;u_B\n1;w;x;x;{};0\n1;w;y;x;0;{}\n",
    ],
)
def test_a_point_between_semicolons_that_could_mark_thousands_gets_a_notice(daemon, table):
    def is_noticed(text):
        body = {"game_text": text, "concept": "none"} | ({"discount": 0.9} if "state" in text else {})
        return any(
            'the point in "1.200" is read as' in line for line in daemon.create(**body).read()["notices"]
        )

    assert is_noticed(table.format("1.200", "7"))
    assert is_noticed(table.format("-1.200", "13.000"))
    assert not is_noticed(table.format("1.200", "0.125"))
    assert not is_noticed(table.format("1.200", "7").replace(";", ","))
