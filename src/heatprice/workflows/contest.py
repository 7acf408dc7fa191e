"""Champion against challenger, on recent days that neither has trained on."""

from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from heatprice.config.issue import differences
from heatprice.config.settings import TrainingSettings
from heatprice.core.clock import DAY, day_start, days_between, local_day
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.notices import Notices
from heatprice.forecast.forecaster import Forecaster
from heatprice.forecast.metrics import errors
from heatprice.forecast.spec import ForecastSpec
from heatprice.inputs.series import Inputs
from heatprice.workflows.issue import Issue
from heatprice.workflows.training import best_on_validation, train_each, train_for
from heatprice.workspace.models import Card, RegisteredModel

_FEWEST_DAYS, _MOST_DAYS = 3, 14
_FEWEST_HOURS = 36
_REFIT_TOLERANCE = 1.5  # times the champion's error, on days that the refitted model has even learnt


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
    spec: ForecastSpec
    settings: TrainingSettings
    synthetic: bool
    notices: Notices

    def unopposed(self, reason: str) -> Verdict:
        return Verdict(reason, self._final(), promote=True)

    def against(self, champion: RegisteredModel) -> Verdict:
        if unfit := self._unfit(champion):
            return self.unopposed(unfit)
        unseen = (self.day - local_day(champion.forecaster.trained_until, self.network.timezone)).days - 1
        if unseen < 0:
            return Verdict("The champion has learnt from later data than there is now.")
        if unseen < _FEWEST_DAYS and self._is_made_like(champion):
            return Verdict(
                f"The settings are the champion's, and there are {unseen} new days of the {_FEWEST_DAYS} "
                "that a comparison needs."
            )
        # The challenger learns from the earlier new days, and both are tested on the later ones.
        count = _MOST_DAYS if unseen < _FEWEST_DAYS else min(max(_FEWEST_DAYS, (unseen + 1) // 2), _MOST_DAYS)
        try:
            return self._compare(champion, days_between(self.day - count * DAY, self.day - DAY))
        except InputError:
            raise
        except HeatpriceError as error:
            return Verdict(f"The challenger is broken. {error}", broken=True)

    def _compare(self, champion: RegisteredModel, days: list[date]) -> Verdict:
        test, defender, twin = Issue.of(self.network, self.spec, days), champion.forecaster, ""
        known = Issue.of(self.network, self.spec, [self.day], test.first_issued).history
        actual_mw = known.actual_mw[day_start(days[0], self.network.timezone) :]
        if (hours := int(actual_mw.gt(0).sum())) < _FEWEST_HOURS:
            return Verdict(f"Only {hours} hours since {days[0]} have sound demand, too few to compare on.")
        if defender.trained_until > test.first_issued:
            defender = train_for(test, defender.model, defender.dataset, champion.card.seed)
            twin = " The champion had learnt those days, so it was fitted again without them."
        trial, served = self._fit(test), Issue.of(self.network, self.spec, days, defender.trained_until)
        theirs, ours = _nmae_pct(defender, served, actual_mw), _nmae_pct(trial.forecaster, test, actual_mw)
        metrics = {"challenger_nmae_pct": ours, "champion_nmae_pct": theirs, "compared_hours": hours}
        result = (
            f"From {days[0]} to {days[-1]}, the challenger's nMAE is {ours:.2f}% and the champion's "
            f"{theirs:.2f}%.{twin}"
        )
        if ours > theirs:
            return Verdict(result, trial, metrics=metrics)
        final = self._final()
        if _nmae_pct(final.forecaster, test, actual_mw) > _REFIT_TOLERANCE * theirs:
            raise HeatpriceError("It won, but fitted on all the data it is far worse than the champion.")
        return Verdict(
            f"{result} The challenger was then fitted on all the data.", final, True, metrics=metrics
        )

    def _final(self) -> RegisteredModel:
        issue = Issue.of(self.network, self.spec, [self.day])
        model = self._fit(issue)
        issue.forecast(model.forecaster)  # so that an absurd one is never promoted
        return model

    def _fit(self, issue: Issue) -> RegisteredModel:
        best = best_on_validation(train_each(issue, self.settings, self.notices))
        self.notices.warn(
            *(f"The blend is trained without {name}. {why}" for name, why in best.left_out.items())
        )
        return RegisteredModel(best, self._card)

    @property
    def _card(self) -> Card:
        dataset, seed = self.settings.dataset, self.settings.seed
        return Card(
            dataset=dataset,
            seed=seed,
            country=self.network.country,
            holidays=self.network.holidays,
            synthetic=self.synthetic,
        )

    def _is_made_like(self, champion: RegisteredModel) -> bool:
        same_keys = champion.forecaster.model.model_dump() == self.settings.model.model_dump()
        return same_keys and champion.card == self._card

    def _unfit(self, champion: RegisteredModel) -> str | None:
        """Why the champion cannot forecast this network at all."""
        weather = pd.DataFrame(self.network.weather).dropna(axis="columns", how="all")
        if champion.card.synthetic and not self.synthetic:
            return "The champion was trained on the synthetic town."
        if champion.forecaster.timezone != self.network.timezone:
            return f"The champion was trained in another zone, {champion.forecaster.timezone}."
        if changed := differences(champion.forecaster.spec, self.spec):
            return f"The champion was trained for {' and '.join(changed)}."
        if lacking := [name for name in champion.forecaster.spec.inputs if name not in weather]:
            return f"The champion needs {' and '.join(lacking)}, which the weather no longer has."
        return None


def _nmae_pct(forecaster: Forecaster, issue: Issue, actual_mw: pd.Series) -> float:
    return errors(issue.forecast(forecaster).hours.assign(actual_mw=actual_mw))["nmae_pct"]
