"""The built-in voices: whom each is modelled on, and rendering it into a file."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tts.dsp.filters import smooth
from tts.units import inventory, store
from tts.units.inventory import Speaker
from tts.units.rendering import network, source
from tts.units.rendering.likeness import Contrast, Likeness
from tts.units.rendering.network import BANDS_HZ, Network
from tts.units.rendering.tokens import Renderer
from tts.units.sounds import BASE_CODES

LICENCE = "CC BY-SA 4.0"
#: The stories that are read by women and by men, less the three noisiest. See CREDITS.md.
WOMEN = ("00011", "00103p", "00104p", "00105p", "p00008", "p00009", "p00010", "p00015", "p00020")
MEN = ("00001", "00007", "00012", "p00007", "p00012", "p00017", "p00019")

_JYUTNET = "the recordings of 「粵音資料集叢」 (jyut.net)"
_STORIES = "the stories of HamBaangLaang 冚唪唥 (hambaanglaang.hk)"


class Recipe(NamedTuple):
    credit: str
    speaker: Speaker
    models: Sequence[str]  # the speakers that it is the mean of
    joins_like: Sequence[str]
    careful: float  # how far it is drawn toward syllables said alone, which are the clearest
    contrast: Contrast
    pitch_st: float  # that the network is asked for
    length_s: float
    tract: float  # times the models' mean warp
    tone_db: tuple[Sequence[float], Sequence[float]]  # an equaliser: frequencies, and gains
    resonances_db: float
    spread_s: float  # of the glottal pulse
    width: int


RECIPES = {
    store.BUILTIN: Recipe(
        f"Modelled on {_JYUTNET}, with junctures learned from {_STORIES}",
        Speaker(145.0, 9.7),
        models=("jyutnet",),
        joins_like=MEN,
        careful=0.0,
        contrast=Contrast(vowels=0.3, formants=1.4, regions=0.15, noise=0.5, level=0.4),
        pitch_st=1.0,
        length_s=0.25,
        tract=0.98,
        tone_db=((70, 180, 450, 3500), (-3, 1, 0, -2)),
        resonances_db=4.0,
        spread_s=0.0004,
        width=448,
    ),
    store.BUILTIN_WOMAN: Recipe(
        f"Modelled on the women who read nine of {_STORIES}, among them Shan, Jaime Ho, "
        f"Aquaria Li and 林璃蝶, and on {_JYUTNET}",
        Speaker(215.0, 10.0),
        models=WOMEN,
        joins_like=WOMEN,
        careful=0.2,
        contrast=Contrast(vowels=0.35, formants=1.2, regions=0.4, noise=0.6, level=0.3),
        pitch_st=0.0,
        length_s=0.3,
        tract=0.97,
        tone_db=((85, 215, 430, 3700, 5900), (-15, -3, 0, 0, 1)),
        resonances_db=2.5,
        spread_s=0.0002,
        width=320,
    ),
}


def likeness_of(recipe: Recipe, net: Network | None = None) -> Likeness:
    net = net or network.shipped()

    def mean(values: NDArray[np.float32], names: Sequence[str]) -> NDArray[np.float32]:
        return np.asarray(values[[net.names.index(name) for name in names]].mean(axis=0))

    def careful(values: NDArray[np.float32]) -> NDArray[np.float32]:
        own = mean(values, recipe.models)
        return np.asarray(own + recipe.careful * (mean(values, ["jyutnet"]) - own))

    warp = recipe.tract * float(mean(net.warps, recipe.models))
    colour_db = (careful(net.colours_db) + recipe.resonances_db * _resonances()) @ network.warping(
        warp
    )
    return Likeness(
        net,
        recipe.speaker,
        careful(net.codes),
        mean(net.codes, recipe.joins_like),
        warp,
        colour_db + np.interp(BANDS_HZ, *recipe.tone_db),
        recipe.contrast,
        recipe.pitch_st,
        recipe.length_s,
    )


def _resonances() -> NDArray[np.float64]:
    """Small fixed peaks and dips in the upper formants, with a deviation of 1 dB.

    Every vocal tract has its own, and a mean of many has none. These are nobody's.
    """
    ripple = smooth(np.random.default_rng(1).standard_normal(len(BANDS_HZ)), 1.2)
    ripple -= smooth(ripple, 4.0)
    return np.asarray(ripple / ripple.std() * np.interp(BANDS_HZ, [1500, 3500], [0, 1]))


def renderer(recipe: Recipe) -> Renderer:
    pulse = source.pulse_phase(recipe.spread_s)
    return Renderer(likeness_of(recipe), source.Source(recipe.width, pulse))


def write(name: str, path: Path) -> None:
    recipe = RECIPES[name]
    made = renderer(recipe)
    inventory.write(
        path,
        made.syllables(BASE_CODES),
        recipe.speaker,
        name=name,
        credit=recipe.credit,
        licence=LICENCE,
        bridges=made.bridges(),
    )
