"""From one of Speech Dispatcher's messages and its settings to sound and index marks."""

import html
import logging
import re
from collections.abc import Iterator, Mapping
from itertools import pairwise

from tts.errors import InputError
from tts.output.audio import pcm16
from tts.output.skips import Skips
from tts.serve.voices import Voices
from tts.speech import Speech
from tts.synthesizer import Synthesizer

log = logging.getLogger("tts")

# The server cuts a block short for a stop, but finishes it for a pause.
_BLOCK_S = 0.12
# A listener moving through a page wants the next message, not the pause after this one.
_LAST_PAUSE_S = 0.02
_CAPITAL = "大楷"
_CAPITAL_RISE_ST = 4.0
_TAG = re.compile(r"(</?[A-Za-z?!][^<>]*>)")
_MARK = re.compile(r"""<mark\s+name=(?:"([^"]*)"|'([^']*)')""")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def render(
    voices: Voices, kind: str, text: str, settings: Mapping[str, str]
) -> Iterator[bytes | str]:
    """Blocks of 16-bit sound, and between them each mark's name where it falls."""
    text = _NOT_XML.sub(" ", text)
    pitch_st = 12 * _level(settings, "pitch", 0)
    if kind == "SPEAK":
        ssml = _rebuilt(text, "characters") if settings.get("spelling_mode") == "on" else text
    elif kind == "SOUND_ICON":
        ssml = _rebuilt(re.sub("[-_]", " ", text))
    else:
        style = settings.get("cap_let_recogn") if len(text) == 1 and text.isupper() else None
        if style == "icon":
            pitch_st = min(12, pitch_st + _CAPITAL_RISE_ST)
        name = " " if (kind, text) == ("CHAR", "space") else text
        said = _said_as(name, "characters" if kind == "CHAR" else "tts:key")
        ssml = f"<speak>{_CAPITAL * (style == 'spell')}{said}</speak>"
    voice = settings.get("synthesis_voice", "NULL")
    synth = voices.load_or_default(None if voice == "NULL" else voice).replace(
        rate=4 ** _level(settings, "rate", 0),
        pitch=pitch_st,
        volume=(1 + _level(settings, "volume", 100)) / 2,
    )
    return _blocks_and_marks(_chunks(synth, ssml))


def _level(settings: Mapping[str, str], name: str, default: int) -> float:
    """A setting from -100 to 100, as a fraction."""
    value = settings.get(name, "")
    number = int(value) if re.fullmatch(r"[-+]?[0-9]{1,9}", value) else default
    return max(-100, min(100, number)) / 100


def _said_as(text: str, interpretation: str) -> str:
    return f'<say-as interpret-as="{interpretation}">{html.escape(text)}</say-as>'


def _rebuilt(markup: str, interpretation: str | None = None) -> str:
    """Sound SSML with only the text and the marks of `markup`, however broken that is."""
    parts = []
    for index, part in enumerate(_TAG.split(markup)):
        if index % 2 == 0 and (text := _NOT_XML.sub(" ", html.unescape(part))):
            parts.append(_said_as(text, interpretation) if interpretation else html.escape(text))
        elif mark := _MARK.match(part):
            parts.append(f'<mark name="{html.escape(html.unescape(mark[mark.lastindex or 1]))}"/>')
    return f"<speak>{''.join(parts)}</speak>"


def _chunks(synth: Synthesizer, ssml: str) -> Iterator[Speech]:
    """Applications send broken markup, and their users must still hear the words."""
    skips, n_said = Skips(), 0
    try:
        for chunk in synth.stream(ssml, ssml=True):
            skips.add(chunk.skipped)
            n_said += len(chunk.syllables)
            yield chunk
    except InputError as error:
        log.warning("%s: speaking the text without its markup", error)
        for chunk in synth.stream(_rebuilt(ssml), ssml=True):
            skips.add(chunk.skipped)
            if n_said < max(1, len(chunk.syllables)):
                yield chunk
            n_said -= len(chunk.syllables)
    skips.warn()


def _blocks_and_marks(chunks: Iterator[Speech]) -> Iterator[bytes | str]:
    pause: list[bytes | str] = []  # what followed the last sound, held until there is more
    for chunk in chunks:
        rate, sounding = chunk.sample_rate, chunk.samples.nonzero()[0]
        marks = [(max(0, round((m["time"] - chunk.start) * rate)), m["name"]) for m in chunk.marks]
        if len(chunk.samples):
            yield from pause
            pause = []
        # A chunk with no sound in it is a break that was asked for.
        n_kept = sounding[-1] + int(_LAST_PAUSE_S * rate) if len(sounding) else len(chunk.samples)
        cuts = {0, n_kept, len(chunk.samples), *(place for place, _ in marks)}
        cuts.update(range(0, len(chunk.samples), int(_BLOCK_S * rate)))
        for start, end in pairwise([*sorted(cuts), max(cuts)]):
            items: list[bytes | str] = [name for place, name in marks if place == start]
            if len(block := chunk.samples[start:end]):
                items.append(pcm16(block))
            if start < n_kept:
                yield from items
            else:
                pause += items
    yield from (item for item in pause if isinstance(item, str))
