"""A statement that changes the system gives the changed system or a refusal, never the old one."""

import random

import pytest

from gbaudit.errors import InputError
from gbaudit.formats.loading import loads
from tests.formats.support import texts
from tests.oracles.changing_statements import LANGUAGES, SYSTEMS, UNCHANGED, parted
from tests.oracles.random_systems import seeds


def script(language, statements, ending):
    return "\n".join([language.opening, *statements, ending, ""])


@pytest.mark.parametrize("name", LANGUAGES)
def test_harmless_statements_change_nothing_and_need_no_note(name):
    language = LANGUAGES[name]
    for statement in parted(language.harmless):
        for ending in parted(language.endings):
            system = loads(script(language, [statement], ending), format=name)
            notes = [note for note in system.notes if "no stated order" not in note]
            assert (str(system.field), set(texts(system)), notes) == ("GF(7)", UNCHANGED, []), (
                statement
            )


@pytest.mark.parametrize("seed", seeds(4))
@pytest.mark.parametrize("name", LANGUAGES)
def test_a_changing_statement_is_followed_or_refused(name, seed):
    """It is wrapped in a block or not, and stands anywhere among harmless ones."""
    language, rng, followed = LANGUAGES[name], random.Random(seed), 0
    for expected, changes in zip(SYSTEMS.values(), language.changes, strict=True):
        for change in parted(changes):
            wrapper = rng.choice(parted(language.wrappers)) if seed else "§"
            indented = (
                change.replace("\n", "\n    ") if name == "sage" and wrapper != "§" else change
            )
            statements = rng.sample(parted(language.harmless), 2)
            statements.insert(rng.randrange(3), wrapper.replace("§", indented))
            text = script(language, statements, rng.choice(parted(language.endings)))
            try:
                system = loads(text, format=name)
            except InputError:
                continue
            followed += 1
            assert (str(system.field), set(texts(system))) == ("GF(7)", expected), text
    assert seed or followed >= 8
