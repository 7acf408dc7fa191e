"""Scenarios and plans in plain words."""

from collections.abc import Mapping

from heatprice.core.numbers import readable
from heatprice.planning.expansion.case import ExpansionCase
from heatprice.planning.expansion.plan import ExpansionPlan, pipe_investment

Plans = Mapping[str, ExpansionPlan]

_MOST_NAMED = 30


def scenario_title(case: ExpansionCase, name: str) -> str:
    """Whose gain it counts, and its name in the result files."""
    scenario = case.scenarios[name]
    shares = scenario.switch_from
    leaving = " and ".join(f"{share:.0%} " * (len(shares) > 1) + heating for heating, share in shares.items())
    subsidy = scenario.subsidy_per_customer
    titles = {
        "company": "The company",
        "customer": f"Customers leaving {leaving}" + (", subsidised" if subsidy else ""),
        "society": f"Society, leaving {leaving}",
        None: f"{scenario.profit_per_customer_year or 0:,.0f} {case.currency} a customer and year",
    }
    return f"{scenario.title or titles[scenario.viewpoint]} ({name})"


def money(amount: float, currency: str) -> str:
    """
    >>> money(173_184_991, "SEK"), money(721_788.2, "EUR")
    ('173.2 million SEK', '721,788 EUR')
    """
    return (
        f"{readable(amount / 1e6)} million {currency}"
        if abs(amount) >= 1e6
        else f"{readable(amount)} {currency}"
    )


def served(case: ExpansionCase, names: list[str] | tuple[str, ...]) -> list[str]:
    """Without the junctions."""
    return [name for name in names if case.customers[name]]


def conclusion(case: ExpansionCase, plans: Plans, noun: str) -> str:
    (name, plan), *others = plans.items()
    scenario = case.scenarios[name]
    whom = {"company": " to the company", "customer": " to the customers", "society": " to society", None: ""}
    built = served(case, [connection.area for connection in plan.connections])
    count = len(built) + len(served(case, plan.unconnected))
    if built:
        first, last = plan.connections[0].year, plan.connections[-1].year
        which = f"{len(built):,} of the {count:,} {noun}s" if len(built) < count else f"all {count:,} {noun}s"
        pipes = sum(pipe_investment(case, connection) for connection in plan.connections)
        text = (
            f"Connect {which if count > 1 else built[0]}, "
            f"{f'in year {first}' if first == last else f'in years {first} to {last}'}, "
            f"with pipes for {money(pipes, case.currency)}."
        )
    else:
        text = f"Build nothing: no further {noun} {'is' if plan.optimal else 'was found'} worth connecting."
    worth = "The network is" if len(case.fed_at_start) > len(case.sources) or not built else "That is"
    text += (
        f" {worth} worth {money(plan.npv, case.currency)}{whom[scenario.viewpoint]} today, "
        f"counting {case.horizon_years} years at {100 * case.interest_rate:g}% interest. "
    )
    text += "No plan is worth more." if plan.optimal else f"It is within {plan.gap_pct:.2g}% of the best."
    if others:
        values = sorted(other.npv for _, other in others)
        span = " to ".join(dict.fromkeys(money(value, case.currency) for value in (values[0], values[-1])))
        text += f" The other scenario{'s give' if others[1:] else ' gives'} {span}."
    return text


def left_out(case: ExpansionCase, plan: ExpansionPlan, noun: str) -> str:
    if not (names := served(case, plan.unconnected)):
        return f"Every {noun} is {'worth connecting' if plan.connections else 'connected already'}."
    limits = "the horizon"
    if case.budget_per_year is not None:
        limits += " and the yearly limit and budget"
    elif case.areas_per_year < len(served(case, list(case.areas))):
        limits += " and the yearly limit"
    proof = "" if plan.optimal else ", as far as the search could tell"
    listed = (
        ", ".join(names) if len(names) <= _MOST_NAMED else f"{len(names):,} {noun}s, named in summary.json"
    )
    return f"Not worth connecting within {limits}{proof}: {listed}."
