"""The paths behind the plots: computed at every k, thinned, and kept while their data lives."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from threading import Lock
from typing import Any, NamedTuple, Protocol, TypeVar, cast
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

import tailcore
from tailgui.selection import Data
from tailgui.settings import Options, Overlay, Settings
from tailgui.text.wording import method_label

T = TypeVar("T")
Floats = NDArray[np.float64]

SECOND_ORDER_OPTIONS = ("tau", "k1", "rho", "beta", "rho_form")
# Enough to zoom in a hundredfold, at 2 MB a curve.
_KEPT_BUCKETS = 15_000
_MOST_KEPT = 48
_kept: WeakKeyDictionary[Data, dict[Hashable, Any]] = WeakKeyDictionary()
_lock = Lock()


class Subject(Protocol):
    """What a plot is about: an Answer, or an Unfitted."""

    @property
    def data(self) -> Data: ...
    @property
    def settings(self) -> Settings: ...
    @property
    def fit(self) -> tailcore.Fit | None: ...
    @property
    def values_fit(self) -> tailcore.Fit | None: ...


@dataclass(frozen=True, eq=False)
class Unfitted:
    """Data whose fit was refused. Its paths still show where a better k lies."""

    data: Data
    settings: Settings
    fit: None = None
    values_fit: None = None


class Curve(NamedTuple):
    """Points in ascending order of x, with confidence limits where there are any."""

    x: Floats
    y: Floats
    low: Floats | None = None
    high: Floats | None = None

    def take(self, chosen: NDArray[np.intp] | slice) -> "Curve":
        low, high = (None if part is None else part[chosen] for part in (self.low, self.high))
        return Curve(self.x[chosen], self.y[chosen], low, high)

    def times(self, factor: float) -> "Curve":
        """Multiply y and its limits by a factor, for another unit or sign."""
        limits = [None if part is None else factor * part for part in (self.low, self.high)]
        return Curve(self.x, factor * self.y, *limits[:: -1 if factor < 0 else 1])

    def ascending(self) -> "Curve":
        return self.take(np.argsort(self.x, kind="stable"))

    def thinned(self, buckets: int) -> "Curve":
        """Each bucket's lowest and highest point, which draw the same line as all of them.

        Buckets are spaced both evenly and geometrically from either end, so that the result suits
        linear and logarithmic axes, and keeps every one of the most extreme observations.
        """
        size = self.y.size
        if size <= 4 * buckets:
            return self
        outer = np.geomspace(1, size, buckets // 2).astype(np.intp)
        even = np.linspace(0, size - 1, buckets).astype(np.intp)
        starts = np.unique(np.concatenate([even, outer - 1, size - outer]))
        bucket = np.repeat(np.arange(starts.size), np.diff(starts, append=size))
        chosen = [np.array([0, size - 1])]
        lowest, highest = (pick.reduceat(self.y, starts)[bucket] for pick in (np.fmin, np.fmax))
        for hits in (self.y == lowest, self.y == highest, np.isnan(self.y)):
            found = np.flatnonzero(hits)
            chosen.append(found[np.diff(bucket[found], prepend=-1) > 0])
        return self.take(np.unique(np.concatenate(chosen)))


class GammaPath(NamedTuple):
    curve: Curve
    run: tailcore.Run | None


def remembered(data: Data, key: Hashable, compute: Callable[[], T]) -> T:
    """Cache a result for this data. The least recently used results are dropped first."""
    with _lock:
        kept = _kept.setdefault(data, {})
        if key in kept:
            kept[key] = kept.pop(key)
            return cast(T, kept[key])
    value = compute()
    with _lock:
        kept[key] = value
        if len(kept) > _MOST_KEPT:
            del kept[next(iter(kept))]
    return value


def kept_curve(x: NDArray[Any], y: Floats, *limits: Floats) -> Curve:
    return Curve(x.astype(np.float64), y, *limits).thinned(_KEPT_BUCKETS)


def chosen_overlay(subject: Subject) -> Overlay | None:
    """The estimator that gives the answer, without its rule's options; None if it has no path."""
    fit = subject.values_fit
    method = subject.settings.method if fit is None else fit.method
    if method not in tailcore.methods():
        return None
    own = {option.name for option in tailcore.methods()[method].options}
    return Overlay(method, {n: v for n, v in subject.settings.options.items() if n in own})


def drawn_overlays(subject: Subject) -> list[Overlay]:
    overlays, chosen = list(subject.settings.overlays), chosen_overlay(subject)
    return overlays if chosen is None or chosen in overlays else [*overlays, chosen]


def overlay_label(overlay: Overlay) -> str:
    label = method_label(overlay.method)
    options = ", ".join(f"{name} = {value}" for name, value in overlay.options.items())
    return f"{label} ({options})" if options else label


def gamma_path(subject: Subject, overlay: Overlay) -> GammaPath:
    settings = subject.settings

    def compute() -> GammaPath:
        path, run = _path(subject, overlay), None
        if settings.run_decimals is not None and not np.isnan(path.gamma).all():
            run = tailcore.largest_run(path, decimals=settings.run_decimals)
        return GammaPath(kept_curve(path.k, path.gamma, path.low, path.high), run)

    key = ("gamma", repr(overlay), settings.confidence, settings.run_decimals)
    return remembered(subject.data, key, compute)


def quantile_curve(subject: Subject, overlay: Overlay, q: float) -> Curve:
    def compute() -> Curve:
        path = _path(subject, overlay)
        return kept_curve(path.k, *path.quantile(q))

    key = ("quantile", repr(overlay), subject.settings.confidence, q)
    return remembered(subject.data, key, compute)


def second_order_options(settings: Settings) -> Options:
    """The overrides of ρ and β that are in force. β at the same k is no single choice."""
    chosen = {n: v for n, v in settings.options.items() if n in SECOND_ORDER_OPTIONS}
    return {name: value for name, value in chosen.items() if value != "at_k"}


def second_order_curves(data: Data, options: Options) -> tuple[Curve, Curve]:
    """ρ(k) and β(k)."""

    def compute() -> tuple[Curve, Curve]:
        path = tailcore.second_order_path(data.sample, **options)
        return kept_curve(path.k, path.rho), kept_curve(path.k, path.beta)

    return remembered(data, ("second order", repr(options)), compute)


def _path(subject: Subject, overlay: Overlay) -> tailcore.Path:
    confidence = subject.settings.confidence
    return tailcore.path(
        subject.data.sample, overlay.method, confidence=confidence, **overlay.options
    )
