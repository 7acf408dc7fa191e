"""The balance in the daily jobs. Trouble with the accounts stops neither a price nor a status."""

from datetime import date

from heatprice.config.settings import PublishSettings
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.notices import Notices
from heatprice.inputs.plant import load_pricer
from heatprice.inputs.series import Inputs
from heatprice.pricing.pricer import Pricer
from heatprice.workflows.accounts.balance import balance_alarms, expected_balance, true_up_on
from heatprice.workflows.accounts.records import Records
from heatprice.workflows.issue import Issue
from heatprice.workflows.publish.fallbacks import Fallbacks
from heatprice.workspace.published import Published


def true_up_to_publish(
    settings: PublishSettings, pricer: Pricer, issue: Issue, fallbacks: Fallbacks
) -> float | None:
    """If it cannot be worked out, the last published one stands in."""
    day, records = issue.days[0], Records.of(settings.workspace, settings.data)
    try:
        return true_up_on(day, pricer, issue.known_mw, records, fallbacks.notices)
    except (HeatpriceError, OSError) as error:
        if (last := next(Published(settings.workspace).before(day), None)) is None:
            raise
        fallbacks.add(f"The true-up could not be worked out, so that of {last.day} is repeated.", error)
        is_alike = (last.currency, last.synthetic) == (pricer.currency, records.synthetic)
        return (last.hours[0].true_up or 0.0) if is_alike else 0.0


def balance_status(
    day: date, network: Inputs, settings: PublishSettings, notices: Notices
) -> tuple[dict[str, float], list[str]]:
    """The balance that is expected as `day` is priced, and the findings that call for a look."""
    pricer, records = load_pricer(settings, network, notices), Records.of(settings.workspace, settings.data)
    try:
        expected = expected_balance(day, pricer, network.cleansed["demand_mw"], records, notices)
    except InputError as error:
        notices.warn(f"The balance is not checked. {error}")
        return {}, []
    except HeatpriceError as error:
        return {}, [f"The balance cannot be checked. {error}"]
    figures = {"expected_balance": expected.balance, "expected_balance_pct": expected.pct_of_cost}
    return figures, balance_alarms(expected, pricer)
