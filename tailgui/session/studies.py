"""The Simulation panel's fields, which a project stores as plain values, and their studies."""

from typing import Any

from tailcore import InputError
from tailcore.simulation import Study, families, simulate
from tailgui.choices.parsing import read_integer, read_probabilities, split_words
from tailgui.settings import Options, Overlay, Settings
from tailgui.tables.model import Progress

# A parent's parameter is stored under "family.parameter".
DEFAULTS: Options = {
    "family": "burr",
    "n": "1000",
    "runs": "500",
    "methods": "hill; corrected_hill; auto",
    "k": "all, plug_in",
    "quantiles": "",
    "replicates": "",
    "workers": "",
    "intervals": True,
}


def study_fields(settings: Settings) -> dict[str, Any]:
    return {**DEFAULTS, **settings.simulation}


def parameters(fields: Options) -> dict[str, Any]:
    """Those that the user gave for the chosen family."""
    prefix = f"{fields['family']}."
    return {name.removeprefix(prefix): x for name, x in fields.items() if name.startswith(prefix)}


def entrants(fields: Options) -> tuple[Overlay, ...]:
    found = []
    for text in filter(None, map(str.strip, str(fields["methods"]).split(";"))):
        name, _, listing = text.partition(":")
        pairs = (pair.partition("=") for pair in listing.split(",") if pair)
        found.append(Overlay(name, {key: value for key, _, value in pairs}))
    return tuple(found)


def methods_text(overlays: tuple[Overlay, ...]) -> str:
    """Such as "hill; corrected_hill:tau=0"."""

    def text(overlay: Overlay) -> str:
        pairs = (f"{name}={str(x).removesuffix('.0')}" for name, x in overlay.options.items())
        return f"{overlay.method}:{','.join(pairs)}".removesuffix(":")

    return "; ".join(map(text, overlays))


def run_studies(settings: Settings, progress: Progress) -> list[Study]:
    """One for each sample size."""
    fields = study_fields(settings)
    family, given = families().get(fields["family"]), parameters(fields)
    sizes = list(dict.fromkeys(map(read_integer, split_words(str(fields["n"])))))
    if family is None or not sizes:
        raise InputError("A study needs a parent and a sample size; choose both.")
    values = (str(given.get(each.name, each.default)) for each in family.parameters)
    parent, quantiles = f"{family.name}:{','.join(values)}", str(fields["quantiles"]).strip()
    studies: list[Study] = []
    fraction = 0.0

    def advance(done: int, runs: int) -> None:
        nonlocal fraction
        fraction = (len(studies) + done / runs) / len(sizes)

    def optional(name: str) -> int | None:
        return read_integer(str(fields[name])) if str(fields[name]).strip() else None

    for n in sizes:
        study = simulate(
            parent,
            n,
            read_integer(str(fields["runs"])),
            methods=[methods_text((each,)) for each in entrants(fields)],
            k=split_words(str(fields["k"])),
            quantiles=read_probabilities(quantiles) if quantiles else (),
            confidence=settings.confidence if fields["intervals"] else None,
            replicates=optional("replicates"),
            seed=settings.seed,
            workers=optional("workers"),
            progress=advance,
            cancelled=lambda: bool(progress(fraction)),  # type: ignore[func-returns-value]
        )
        studies.append(study)
    return studies
