"""The package keeps what each release promised."""

import pickle

import pytest
from contract_cases import breaches, recorded, recorded_cases
from contract_package import load, names, observe, plain

NAMES = recorded("names")
CASES = recorded_cases("calls")
PICKLES = {key: record["kept"] for key, (_, record) in CASES.items() if "kept" in record}


@pytest.fixture(scope="module")
def exported():
    return names()


@pytest.mark.parametrize("key", NAMES)
def test_a_name_keeps_its_signatures_and_its_bases(key, exported):
    old, new = NAMES[key], exported[key.partition(" ")[2]]
    assert list(breaches(old, new)) == []
    for call in (part for part in old if part.startswith("call")):
        added = (parameter for name, parameter in new[call].items() if name not in old[call])
        assert all(parameter is True or "default" in parameter for parameter in added)


@pytest.mark.parametrize("key", CASES)
def test_a_call_gives_what_it_gave(key):
    case, record = CASES[key]
    kept = record.get("kept")
    assert list(breaches(record, {**observe(case, kept), "kept": kept})) == []


@pytest.mark.parametrize("key", PICKLES)
def test_an_old_pickle_prints_and_pickles_again(key):
    value = load(PICKLES[key])
    again = pickle.loads(pickle.dumps(value))
    assert type(value).__name__ in repr(value)
    assert (plain(again), str(again)) == (plain(value), str(value))
    assert isinstance(value, Exception) or again == value


def test_every_released_class_has_a_pickle():
    pickled = {f"{cls.__module__}.{cls.__name__}" for cls in map(type, map(load, PICKLES.values()))}
    assert {described["class"] for described in NAMES.values() if "class" in described} <= pickled
