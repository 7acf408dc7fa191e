from datetime import date

import pytest

from heatprice.core.errors import InputError
from heatprice.reading.days import read_days
from heatprice.reading.hints import InputHints
from heatprice.reading.series import read_inputs
from tests.reading.exports import HEAT, STAMPS, ZONE, assert_same, hours, iso, text


def test_inputs_are_hourly_means_from_any_of_the_files(save):
    quarters = iso(hours(step="15min"))
    plan = save(text("time,Plan (t/h),spare", quarters, [-1, 2, 3, 4] * 72, range(288)))
    reading = read_inputs([plan, save(text("time,rh", STAMPS, HEAT))], InputHints(), ZONE, ["plan", "rh"])
    assert (reading.table["plan"] == 2).all()
    assert_same(reading.table["rh"], HEAT)
    assert reading.unused == {str(plan): ["spare"]}


def test_a_misspelt_input_names_the_nearest(save):
    with pytest.raises(InputError, match="Did you mean humidity"):
        read_inputs(save(text("time,humidity", STAMPS, HEAT)), InputHints(), ZONE, ["humidty"])


def test_unused_columns_leave_out_codes(demand):
    reading = demand(text("time,heat,flow,quality", STAMPS, HEAT, HEAT * 2, range(72)))
    assert list(reading.unused.values()) == [["flow"]]


@pytest.mark.parametrize(
    "content",
    [
        "2024-12-23\n2024-12-24\n",
        "# ours\nday;name\n24.12.2024;Eve\n23.12.2024;Closed\n",
        "from,to\n2024-12-23,2024-12-24\n",
        {"days": [["day"], [date(2024, 12, 23)], [date(2024, 12, 24)]]},
    ],
)
def test_days(save, content):
    assert read_days(save(content)) == [date(2024, 12, 23), date(2024, 12, 24)]


def test_a_day_that_does_not_exist_names_its_row(save):
    with pytest.raises(InputError, match="row 2"):
        read_days(save("2024-12-23\n2024-02-30\n"))
