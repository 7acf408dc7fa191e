import pytest

from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.inputs.costs import read_costs


def costs(tmp_path, text):
    (tmp_path / "costs.csv").write_text(text)
    return read_costs([tmp_path / "costs.csv"], "DKK", "Europe/Copenhagen", Notices(quiet=True))


@pytest.mark.parametrize(
    "text",
    [
        "month,cost\n2026-01,1250000.5\n2026-02,980000\n2026-03,\n",
        "cost,note,month\n980000,mild,2026-02-28\n1250000.5,,2026-01-31\n",
        "Måned;Omkostning (DKK)\n01/2026;1.250.000,50\n02/2026;980.000,00\nTotal;2.230.000,50\n",
    ],
)
def test_the_books_may_come_as_a_spreadsheet_saves_them(tmp_path, text):
    assert costs(tmp_path, text) == {"2026-01": 1_250_000.5, "2026-02": 980_000}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("month,cost\n2026-01-05,1\n2026-01-20,2\n", "2026-01 has more than one cost"),
        ("month,cost (kDKK)\n2026-01,1250\n", "is not in DKK"),
        ("month,cost_EUR\n2026-01,1250\n", "is not in DKK"),
        ("month,cost\n2026-01,5\n2026-02,soon\n", "row 3"),
        ("month,cost\n2026-01,n/a\n2026-02,5\n2026-03,6\n", "row 2: .cost. holds"),
        ("month,cost\n2026-01,1250k\n2026-02,980k\n", 'is in "k"'),
        ("item,cost\nfuel,5\n", "no column holds months"),
    ],
)
def test_a_doubtful_file_is_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        costs(tmp_path, text)
