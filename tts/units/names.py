"""The units that a choice of tokens stands for, as `--show json` lists them."""

from collections.abc import Iterator

from tts.phonology import FINALS, INITIALS, VOWEL
from tts.speech import Unit
from tts.units.selection import Choice
from tts.units.sounds import NULL, SILENCE, Context
from tts.units.voice import Voice


def units(
    voice: Voice, wanted: Context, choice: Choice, whole_syllables: bool
) -> Iterator[list[Unit]]:
    """The units that begin in each syllable. One put together from other pieces is `bridged`."""
    held, head, tail = voice.context, choice.head, choice.tail
    finals = [FINALS[final] for final in wanted.final.tolist()]
    columns = (
        wanted.initial,
        wanted.next_initial,
        wanted.left_tone,
        voice.rendered[head],
        voice.rendered[tail],
        held.left_tone[head] == 0,
        head == tail if whole_syllables else held.final[head] == wanted.final,
        choice.recorded,
    )
    for i, row in enumerate(zip(*(column.tolist() for column in columns), strict=True)):
        initial, following, left_tone, made_head, made_tail, was_first, exact, recorded = row
        onset, final = INITIALS[initial], finals[i]
        if whole_syllables:
            yield [_unit("syllable", onset + final, made_head or made_tail, exact)]
            continue
        listed = []
        if not left_tone:
            listed.append(_unit("sil-I", f"sil-{onset or VOWEL[final]}", made_head, was_first))
        if onset:  # with no Initial, the unit before runs into the vowel
            listed.append(_unit("I-F", f"{onset}-{final}", made_head, exact))
        if following == SILENCE:
            listed.append(_unit("F-sil", f"{final}-sil", made_tail, recorded))
        elif following == NULL:
            listed.append(_unit("F-F", f"{final}-{VOWEL[finals[i + 1]]}", made_tail, recorded))
        else:
            listed.append(_unit("F-I", f"{final}-{INITIALS[following]}", made_tail, recorded))
        yield listed


def _unit(kind: str, name: str, rendered: bool, recorded: bool) -> Unit:
    origin = "rendered" if rendered else "recorded" if recorded else "bridged"
    return {"kind": kind, "name": name, "origin": origin}
