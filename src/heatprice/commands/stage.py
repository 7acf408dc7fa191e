"""Run one stage of dvc.yaml, with the settings in params.yaml.

  dvc repro
  heatprice stage show

DVC runs the stages: watch, clean, zscore, supervectors, train, evaluate, forecast, price and report.
They leave their work in stages/, and results in reports/. `show` prints the latest results.
"""

from dataclasses import replace
from pathlib import Path

from heatprice.core.errors import InputError, suggest
from heatprice.core.files import write_atomically
from heatprice.core.hashing import files_sha256

_STEPS = ("clean", "zscore", "supervectors", "train", "evaluate", "forecast", "price")
_ARGUMENTS = dict.fromkeys([*_STEPS, "report", "show"], 0) | {"train": 1, "watch": 2}
# Earlier stages write the other results.
_FROM_REPORT = ("report.html", "clean.csv", "config.yaml", "horizons.csv", "explanation.csv")


def main(words: list[str]) -> None:
    name, *arguments = words or [""]
    if name not in _ARGUMENTS:
        raise InputError(f'"{name}" is not a stage. {suggest(name, _ARGUMENTS)}')
    if len(arguments) != _ARGUMENTS[name]:
        raise InputError(f"{name}: takes {_ARGUMENTS[name]} more words. Run it with `dvc repro {name}`.")
    if name == "watch":
        _watch(*arguments)
    else:
        _run(name, arguments)


def _watch(group: str, key: str) -> None:
    """A stage's deps cannot be a list from params.yaml, but they can be a folder of the files' hashes."""
    from heatprice.workflows.pipeline.params_file import read_params

    file = Path(read_params()[1][group][key])
    write_atomically(Path("stages", group, key), files_sha256([file]))


def _run(name: str, arguments: list[str]) -> None:
    from heatprice.config.settings import Settings
    from heatprice.core.notices import Notices
    from heatprice.core.schema import validate
    from heatprice.workflows import results
    from heatprice.workflows.pipeline import stages
    from heatprice.workflows.pipeline.params_file import read_params

    values = read_params()[0] | {"out": str(stages.REPORTS)}
    settings = validate(Settings, values, "params.yaml")
    if name == "show" and not (settings.out / "report.html").exists():
        raise InputError(f"{settings.out}: has no results yet. Run `dvc repro`.")
    stages.renew_before(name, settings)
    if name in _STEPS:
        stages.run_stage(name, settings, Notices(), *arguments)
    elif name == "show":
        results.show(stages.report(settings, Notices()), settings.out)
    else:
        with results.Tracker().run("pipeline", values, settings, Notices()) as log:
            outcome = results.with_config(stages.report(settings, Notices(quiet=True)), values)
            results.write(
                replace(outcome, files={file: outcome.files[file] for file in _FROM_REPORT}), settings.out
            )
            log(outcome)
