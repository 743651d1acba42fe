"""A user's design: what its function may do, and how a mistake in it is told."""

from fractions import Fraction
from functools import partial

import pytest

import gbaudit


def value(function, x, field=101):
    def design(state, field):
        return [function(state[0], field)]

    return gbaudit.evaluate(design=design, input=[x], field=field).output[0]


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda x, f: 3 - x * 2 + -x + +x, 3 - 14),
        (lambda x, f: x**0 + 0 * x + True * x, 8),
        (lambda x, f: 5 / x, 5 * pow(7, -1, 101)),
        (lambda x, f: x / 2 + Fraction(1, 2), 4),
        (lambda x, f: x**-2, pow(7, -2, 101)),
        (lambda x, f: 1 / (x - 7), 0),
        (lambda x, f: x ** (1 / 3), pow(7, 67, 101)),
        (lambda x, f: x ** (2 / 3), pow(7, 134, 101)),
        (lambda x, f: x ** Fraction(-1, 7), pow(7, -43, 101)),
        (lambda x, f: pow(x, 5, f.order) % 101, 7**5),
        (lambda x, f: f(8) ** (1 / 3) + f.generator, 4),
        (lambda x, f: x + 1 if f(3) == 104 and int(f(-1)) == 100 and not f(0) else x, 8),
    ],
)
def test_operations(function, expected):
    assert value(function, 7) == str(expected % 101)


def test_elements_of_an_extension_field_are_given_by_their_digits():
    assert value(lambda x, f: x * f(2) + f(1) - 1, "a + 1", field=16) == "a^2 + a"
    assert value(lambda x, f: x, 6, field=16) == "a^2 + a"
    with pytest.raises(gbaudit.InputError, match=r"field\(n\)"):
        value(lambda x, f: 2 * x, 1, field=16)
    with pytest.raises(gbaudit.InputError, match="hexadecimal"):
        value(lambda x, f: x, "2", field=16)


def test_a_state_may_come_back_as_any_iterable():
    for kind in tuple, iter, lambda words: (word for word in words):
        result = gbaudit.evaluate(design=lambda s, kind=kind: kind(s[::-1]), input="1,2")
        assert result.output == ("2", "1")


def test_the_seed_picks_the_constants():
    def draws(state, field):
        return [field.random(), field.random()]

    first, again, other = (gbaudit.evaluate(design=draws, input="0,0", seed=s) for s in (1, 1, 2))
    assert len({*first.output, *other.output}) == 4
    assert first == again


def test_parameters_take_the_kind_of_their_defaults(tmp_path):
    seen = {}

    def design(state, m, *, name="a", fast=True, rows=None, kept=0.5):
        seen.update(m=m, name=name, fast=fast, rows=[[*map(int, r)] for r in rows])
        return state

    (tmp_path / "rows").write_text("1 2\n3 -4")
    parameters = f"m=-0x10,name=12,fast=false,rows={tmp_path / 'rows'}"
    result = gbaudit.evaluate(design=partial(design), input=[0], field=11, parameters=parameters)
    assert seen == {"m": -16, "name": "12", "fast": False, "rows": [[1, 2], [3, 7]]}
    assert (result.design, result.parameters["rows"]) == ("design", str(tmp_path / "rows"))


HEAD = "def permutation(state, field, rounds, width=2):\n    x, y = state\n"


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        (HEAD + "    return x, z", 3, "NameError: name 'z'"),
        (HEAD + "    return x, state[2]", 3, "IndexError"),
        (HEAD + "    assert rounds > 9\n    return state", 3, "AssertionError"),
        (HEAD + "    raise SystemExit(0)", 3, "SystemExit"),
        (HEAD + "    return permutation(state, field, 1)", 3, "RecursionError"),
        (HEAD + "    if x == 0:\n        return state", 3, "depends on the input"),
        (HEAD + "    return [y, 1 if x else 0]", 3, "depends on the input"),
        (HEAD + "    return [[1, 2][x], y]", 3, "depends on the input"),
        (HEAD + "    return [x < y, y]", 3, "TypeError"),
        (HEAD + "    return [x ^ 3, y]", 3, r"write \*\*"),
        (HEAD + "    return [x % 7, y]", 3, "% 7 is no operation"),
        (HEAD + "    return [x * 0.5, y]", 3, "not float"),
        (HEAD + "    return [x / 0, y]", 3, "division by the constant 0"),
        (HEAD + "    return [x + state, y]", 3, "not list"),
        (HEAD + "    return [x ** y, y]", 3, "not a word"),
        (HEAD + "    return [x ** 0.3333, y]", 3, "is no permutation"),
        (HEAD + "    return [x ** (1 / 2), y]", 3, r"x\^2 is no permutation of GF\(65537\)"),
        (HEAD + "    return [x ** pow(3, -1, 65536), y]", 3, r"write x \*\* \(1 / 3\)"),
        (HEAD + "    return [x ** 65535, y]", 3, r"write x \*\* -1"),
        (HEAD + "    while True:\n        x = x * y * x + x", 4, "limit"),
        (HEAD + "    yield x\n    return state", 3, "must yield its state.*not one word"),
        (HEAD + "    yield state", 1, "must return its state.*not None"),
        (HEAD + "    return [x]", 1, "2 words, not of 1"),
        (HEAD + "    return [x, 'y']", 1, "not str"),
        (HEAD + "    return (x", 3, "never closed"),
        ("def layer(x):\n    return x.cube\n" + HEAD + "    return layer(x), y", 2, "cube"),
        ("\nimport no_such_module", 2, "ModuleNotFoundError"),
        ("\ndef permutation(*, rounds): pass", 2, "first parameter"),
        ("def permutation(state, rounds, variables=1): pass", 1, "another name"),
        ("def permutation(state, rounds): pass", None, "needs --with width="),
        ("def permutation(state, width=2): pass", None, "no parameter 'rounds'"),
        ("def cipher(state): pass", None, "no function permutation"),
        ("x = '\0'", None, "null"),
    ],
)
def test_a_mistake_is_told_with_its_line(text, line, message, tmp_path):
    (file := tmp_path / "mine.py").write_text(text)
    with pytest.raises(gbaudit.InputError, match=message) as caught:
        gbaudit.generate(design=file, cico=2, rounds=2, field=65537)
    assert caught.value.line == line
    assert line is None or caught.value.source == str(file)


def test_a_mistake_in_a_function_has_its_line_too():
    def design(state):
        return [state[0] ** "3"]

    with pytest.raises(gbaudit.InputError) as caught:
        gbaudit.evaluate(design=design, input=[1])
    assert caught.value.excerpt.strip() == 'return [state[0] ** "3"]'
    assert caught.value.excerpt[caught.value.column - 1 :].startswith("state[0] **")


def test_state_variables_need_marked_rounds():
    with pytest.raises(gbaudit.InputError, match="yield state"):
        gbaudit.generate(design=lambda s: s, cico=1, parameters="width=1,variables=state")


def test_a_word_cannot_be_kept_for_a_later_call():
    kept = []

    def design(state):
        kept.append(state[0])
        return [kept[0] + state[0]]

    assert gbaudit.evaluate(design=design, input=[2]).output == ("4",)
    with pytest.raises(gbaudit.InputError, match="earlier call"):
        gbaudit.evaluate(design=design, input=[2])


def test_workers_need_no_function_that_can_be_pickled():
    def design(state, field, rounds, width=2):
        assert rounds < 3
        for _ in range(rounds):
            state = [state[1] + (state[0] + field.random()) ** 3, state[0]]
        return state[::-1]

    rows = gbaudit.growth(design=design, cico=1, rounds="1..3", jobs=2).rows
    assert [(row.solutions, row.stopped) for row in rows] == [
        (3, None),
        (9, None),
        (None, "refused"),
    ]
    assert "AssertionError" in rows[2].notes[0]


def test_a_real_design_serves_as_a_users_file():
    options = {"cico": 1, "rounds": 2, "field": "koalabear"}
    from_file = gbaudit.generate(design="gbaudit/models/permutations/griffin.py", **options)
    assert from_file == gbaudit.generate("griffin", **options)
