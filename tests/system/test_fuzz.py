"""A short, seeded run of every fuzz target, which also replays each input that once found a fault."""

import re

from e2e.harness import ROOT
from system.containers import call

RUNS = 2000


def test_every_target_takes_its_seeds_and_their_mutations(tmp_path):
    env = {"STEER_FUZZ_CORPUS": tmp_path, "STEER_FUZZ_LEVEL": 0}
    output = call(ROOT / "scripts/fuzz", "-seed=1", f"-runs={RUNS}", env=env)
    inputs = {name: int(count) for name, count in re.findall(r"^(\w+): (\d+) inputs", output, re.MULTILINE)}
    assert set(inputs) == {source.stem for source in (ROOT / "tests/fuzz/targets").glob("*.c")}
    assert min(inputs.values()) >= RUNS
