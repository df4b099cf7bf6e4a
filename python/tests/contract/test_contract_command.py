"""The command keeps what each release promised. `REDUCTA_TEST_BIN=target/debug` tests another build of it."""

import pytest
from contract_cases import breaches, recorded, recorded_cases
from contract_command import flags, observe

FLAGS = recorded("flags")
CASES = recorded_cases("commands")


@pytest.mark.parametrize("key", FLAGS)
def test_a_command_keeps_its_flags(key):
    assert list(breaches(FLAGS[key], flags(key.partition(" ")[2]))) == []


@pytest.mark.parametrize("key", CASES)
def test_a_line_does_what_it_did(key):
    case, record = CASES[key]
    kept = record.get("kept")
    assert list(breaches(record, {**observe(case, kept), "kept": kept})) == []


@pytest.mark.parametrize(
    ("old", "new", "count"),
    [
        ({"a": [1, {"b": "2"}]}, {"a": [1, {"b": "2", "c": 3}], "d": 4}, 0),
        ({"a": 1, "b": 1, "c": 1, "d": "1"}, {"a": True, "b": 1.0, "d": 1}, 4),
        ({"a": [1, 2], "b": 0.5}, {"a": [1, 2, 3], "b": 0.501}, 2),
        ({"numbers": "1 2 3"}, {"numbers": "1 7 2 3 4"}, 0),
        ({"numbers": "1 2 3"}, {"numbers": "1 3 2"}, 1),
        ({"step a": {}, "step b": {}}, {"step b": {}}, 0),
        ({"step a": {}}, {"step b": {}}, 1),
    ],
)
def test_the_comparison_allows_additions_alone(old, new, count):
    assert len(list(breaches(old, new))) == count
