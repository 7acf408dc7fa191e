"""Plant and case files, and the columns that they refer to."""

import json

import pytest

from heatprice.core.errors import InputError
from heatprice.reading.formats.columns import read_columns
from heatprice.reading.formats.documents import read_document

PLANT = 'name: "Växjö"\nunits:\n  base:\n    investment: 3700000\n    cost: [-2, 0.5]\n'
KEYS = {"name": "Växjö", "units": {"base": {"investment": 3700000, "cost": [-2, 0.5]}}}
FORMS = {
    **{name: PLANT.encode(name) for name in ["utf-8-sig", "utf-16", "cp1252"]},
    "windows line ends": PLANT.replace("\n", "\r\n"),
    "tabs": PLANT.replace("  ", "\t"),
    "a tab for four spaces": PLANT.replace("    ", "\t"),
    "one tab among spaces": PLANT.replace("    cost", "\tcost"),
    "no-break spaces": PLANT.replace(" ", "\xa0"),
    "word processor": PLANT.replace('"Växjö"', "“Växjö”").replace("-2", "−2"),
    "exponent": PLANT.replace("3700000", "3.7e6"),
    "grouped": PLANT.replace("3700000", "3 700 000"),
    "code fence": f"```yaml\n{PLANT}```\n",
    "json": json.dumps(KEYS, indent="\t"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_keys(save, form):
    assert read_document(save(FORMS[form])) == KEYS


def test_yaml_has_no_surprises(save):
    found = read_document(
        save("country: NO\n1: 010\nat: 12:30\nbase: &b {x: 1, y: 2}\npeak: {<<: *b, y: 3}\n")
    )
    assert found == {
        "country": "NO",
        "1": "010",
        "at": "12:30",
        "base": {"x": 1, "y": 2},
        "peak": {"x": 1, "y": 3},
    }


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("a: 1\nb: 0,85\n", "line 2: b: 0,85 is ambiguous"),
        ("a: {b: 0,85}\n", "0,85 has a comma"),
        ("a: [1,5, 2,5]\n", "1,5 is ambiguous"),
        ("investment: 370.000\n", "ambiguous"),
        ("a: 1\na: 2\n", 'line 2: "a" is given twice'),
        ("a: [1\nb: 2\n", "not valid YAML"),
        ("- 1\n", "not a set of keys"),
        ("a: &a [*a]\n", "anchor holds itself"),
        ("a: " + "[" * 500, "nested too deeply"),
    ],
    ids=lambda value: value[:12],
)
def test_a_doubtful_document_is_refused(save, content, message):
    with pytest.raises(InputError, match=message):
        read_document(save(content))


@pytest.mark.parametrize(
    "content",
    [
        "load\n1.5\n2\n-3\n",
        "load\n1,5\n2\n-3\n\n",
        "Case 2\n\nhour;Load (MW)\n1;1,5\n2;2\n3;-3\nSum;0,5\n",
        "step,load,price\n-,-,$\n1,1.5,7\n2,2,7\n3,-3,7\n",
        "time,load\n00:00,1.5\n01:00,2\n02:00,-3\n",
        "```\nload\n1.5\n2\n-3\n```\n",
        {"Notes": [("About",)], "Series": [("load",), (1.5,), (2,), (-3,)]},
    ],
    ids=range(7),
)
def test_a_case_column_keeps_its_order(save, content):
    assert list(read_columns(save(content), ["load"])["load"]) == [1.5, 2, -3]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("load\n1\n\n3\n", 'row 3: "load" has a gap'),
        ("load\n\n2\n3\n", 'row 2: "load" has a gap'),
        ("load\nn/a\n2\n3\n", 'row 2: "load" holds "n/a"'),
        ("a,load\n1,1\n2,x\n", 'row 3: "load" holds "x"'),
        ("a,load\n,1\n2,2\n3,x\n", 'row 4: "load" holds "x"'),
        ("load,a\nx,1\n2,2\n3,3\n", 'row 2: "load" holds "x"'),
        ("lode\n1\n", "Did you mean lode"),
        ("load,load\n1,2\n", "a second column"),
    ],
)
def test_a_case_column_with_a_hole_is_refused(save, content, message):
    with pytest.raises(InputError, match=message):
        read_columns(save(content), ["load"])
