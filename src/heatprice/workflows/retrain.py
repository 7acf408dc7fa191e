"""Champion against challenger, on recent days that neither has trained on."""

from dataclasses import dataclass, field
from datetime import date, timedelta

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.clock import day_start, days_between, issue_time, local_day
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.notices import Notices
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.history import DATASETS, History
from heatprice.forecast.metrics import errors
from heatprice.inputs.history import history_for
from heatprice.inputs.network import Inputs
from heatprice.workflows.publish.demand import checked_forecast, refit_as_of
from heatprice.workflows.training import best_on_validation, train_each
from heatprice.workspace.models import Card, RegisteredModel

_FEWEST_DAYS, _MOST_DAYS = 3, 14
_FEWEST_HOURS = 36
_REFIT_TOLERANCE = 1.5  # times the champion's error, on days that the refitted model has even learnt
_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Verdict:
    reason: str
    challenger: RegisteredModel | None = None  # None if there was none to train, or it was broken
    promote: bool = False
    broken: bool = False
    metrics: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Contest:
    """Held at the issue time of `day`."""

    network: Inputs
    day: date
    settings: Settings
    notices: Notices

    def unopposed(self, reason: str) -> Verdict:
        return Verdict(reason, self._final(), promote=True)

    def against(self, champion: RegisteredModel) -> Verdict:
        if unfit := self._unfit(champion):
            return self.unopposed(unfit)
        unseen = (self.day - local_day(champion.forecaster.trained_until, self.network.timezone)).days - 1
        if unseen < 0:
            return Verdict("The champion has learnt from later data than there is now.")
        if unseen < _FEWEST_DAYS and (champion.forecaster.settings, champion.card) == self._recipe:
            return Verdict(
                f"The settings are the champion's, and there are {unseen} new days of the {_FEWEST_DAYS} "
                "that a comparison needs."
            )
        # The challenger learns from the earlier new days, and both are tested on the later ones.
        count = _MOST_DAYS if unseen < _FEWEST_DAYS else min(max(_FEWEST_DAYS, (unseen + 1) // 2), _MOST_DAYS)
        try:
            return self._compare(champion, days_between(self.day - count * _DAY, self.day - _DAY))
        except InputError:
            raise
        except HeatpriceError as error:
            return Verdict(f"The challenger is broken. {error}", broken=True)

    def _compare(self, champion: RegisteredModel, days: list[date]) -> Verdict:
        history, zone = history_for(self.network, [*days, self.day]), self.network.timezone
        hours = int(history.actual_mw[day_start(days[0], zone) :].gt(0).sum())
        if hours < _FEWEST_HOURS:
            return Verdict(f"Only {hours} hours since {days[0]} have sound demand, too few to compare on.")
        defender, twin = champion.forecaster, ""
        if defender.trained_until > issue_time(days[0], zone):
            defender = refit_as_of(days[0], champion, self.settings, history)
            twin = " The champion had learnt those days, so it was fitted again without them."
        trial = self._fit(history, days[0])
        theirs, ours = (_nmae_pct(each, history, days) for each in (defender, trial.forecaster))
        metrics = {"challenger_nmae_pct": ours, "champion_nmae_pct": theirs, "compared_hours": hours}
        result = (
            f"From {days[0]} to {days[-1]}, the challenger's nMAE is {ours:.2f}% and the champion's "
            f"{theirs:.2f}%.{twin}"
        )
        if ours > theirs:
            return Verdict(result, trial, metrics=metrics)
        final = self._final()
        if _nmae_pct(final.forecaster, history, days) > _REFIT_TOLERANCE * theirs:
            raise HeatpriceError("It won, but fitted on all the data it is far worse than the champion.")
        return Verdict(
            f"{result} The challenger was then fitted on all the data.", final, True, metrics=metrics
        )

    def _final(self) -> RegisteredModel:
        history = history_for(self.network, [self.day])
        model = self._fit(history, self.day)
        checked_forecast(model.forecaster, history, [self.day])
        return model

    def _fit(self, history: History, day: date) -> RegisteredModel:
        until = issue_time(day, self.network.timezone)
        return RegisteredModel(
            best_on_validation(train_each(history, self.settings, until, self.notices)), self._recipe[1]
        )

    @property
    def _recipe(self) -> tuple[object, Card]:
        settings = self.settings
        card = Card(
            dataset=settings.dataset,
            seed=settings.seed,
            country=self.network.country,
            synthetic=not settings.data.demand,
        )
        return settings.model, card

    def _unfit(self, champion: RegisteredModel) -> str | None:
        """Why the champion cannot forecast this network at all."""
        weather = pd.DataFrame(self.network.weather).dropna(axis="columns", how="all")
        if champion.card.synthetic and self.settings.data.demand:
            return "The champion was trained on the synthetic town."
        if champion.forecaster.timezone != self.network.timezone:
            return f"The champion was trained in another zone, {champion.forecaster.timezone}."
        if lacking := [name for name in DATASETS[champion.forecaster.dataset] if name not in weather]:
            return f"The champion needs {' and '.join(lacking)}, which the weather no longer has."
        return None


def _nmae_pct(forecaster: Forecaster, history: History, days: list[date]) -> float:
    return errors(checked_forecast(forecaster, history, days).assign(actual_mw=history.actual_mw))["nmae_pct"]
