"""What kind of boundary lies between two words, as far as their parts of speech tell."""

from tts.prosody.classes import WORD_CLASSES, class_set, word_class
from tts.utterance import Word

#: From the tightest to the loosest.
BOUNDARIES = (
    "held",  # inside a number or name, or beside a word that leans on its neighbour
    "fragment",  # beside a lone syllable, which may be part of a word that the lexicon lacks
    "compound",  # between a noun and what describes it, or between two verbs
    "other",
    "modifier",  # after 嘅 or 的
    "object",  # after a verb
    "clause",  # between one predicate and the next
    "conjunction",  # before one
    "saying",  # after a verb of saying or thinking
    "opener",  # after a conjunction or a time that opens the phrase
    "subject",  # before the first predicate
    "topic",  # before an adverb such as 都 or 就, which comments on all that has been said
)
HELD, _FRAGMENT, _COMPOUND, _OTHER, _MODIFIER, _OBJECT = range(6)
_CLAUSE, _CONJUNCTION, _SAYING, _OPENER, _SUBJECT, _TOPIC = range(6, len(BOUNDARIES))

_LEANS_LEFT = class_set("particle", "suffix", "linker")
_LEANS_LEFT_IF_SHORT = class_set("classifier", "place")
_LEANS_RIGHT = class_set("negative")
_LEANS_RIGHT_IF_SHORT = class_set("preposition", "adverb", "conjunction", "numeral", "classifier")
_NOMINAL = class_set("noun", "pronoun", "time", "place")
_DESCRIBING = _NOMINAL | class_set("adjective", "numeral", "classifier")
_VERBS = class_set("verb", "copula", "saying")
_PREDICATE = _VERBS | class_set("adverb", "preposition", "negative")
_OPENERS = class_set("conjunction", "time")
_ENDS_A_CLAUSE = class_set("verb", "adjective")
_ADVERBIAL = class_set("adjective", "time")
_NOUN, _PRONOUN, _VERB, _SAY, _ADJECTIVE, _ADVERB, _AND, _LINKER = map(
    WORD_CLASSES.index, "noun pronoun verb saying adjective adverb conjunction linker".split()
)
_TAKES_A_VERB = frozenset(
    "應該 可以 可能 能夠 需要 必須 願意 開始 繼續 持續 停止 加強 決定 打算 準備 同意 拒絕 要求 "
    "負責 協助 進行 鍾意 喜歡".split()
)
_COMMENTING = frozenset(
    "都 就 又 仲 先 先至 已經 都係 就係 又係 也 才 便 卻 則 均 亦 已 仍 仍然".split()
)


def boundaries(words: list[Word]) -> list[int]:
    """The index in `BOUNDARIES` of each juncture between words."""
    classes = _in_context(words)
    kinds, verb_seen = [], False
    for k in range(len(words) - 1):
        left, right = classes[k], classes[k + 1]
        left_short, right_short = len(words[k].jyutping) == 1, len(words[k + 1].jyutping) == 1
        verb_seen = verb_seen or left in _VERBS
        if (
            words[k].bound
            or left in _LEANS_RIGHT
            or right in _LEANS_LEFT
            or (left_short and left in _LEANS_RIGHT_IF_SHORT)
            or (right_short and right in _LEANS_LEFT_IF_SHORT and left in _DESCRIBING)
        ):
            kind = HELD
        elif k == 0 and left in _OPENERS and not left_short:
            kind = _OPENER
        elif left == _SAY:
            kind = _SAYING
        elif right == _AND:
            kind = _CONJUNCTION
        elif left in _NOMINAL and right in _PREDICATE:
            if left == _PRONOUN:
                kind = _OTHER
            elif words[k + 1].text in _COMMENTING:
                kind = _TOPIC
            else:
                kind = _CLAUSE if verb_seen else _SUBJECT
        elif left == _LINKER:
            kind = _MODIFIER
        elif left_short or (right_short and right not in _PREDICATE):
            kind = _FRAGMENT
        elif left in _ENDS_A_CLAUSE and right == _ADVERB:
            kind = _CLAUSE
        elif (left in _DESCRIBING and right in _DESCRIBING) or left == right == _VERB:
            kind = _COMPOUND
        else:
            kind = _OBJECT if left in _VERBS and right in _DESCRIBING else _OTHER
        kinds.append(kind)
    return kinds


def _in_context(words: list[Word]) -> list[int]:
    """The words' classes, mended by their neighbours'."""
    classes = [word_class(word) for word in words]
    for k in range(1, len(words) - 1):
        before, own, after = classes[k - 1 : k + 2]
        if own == _VERB and len(words[k].jyutping) > 1 and words[k].text not in _TAKES_A_VERB:
            if after == _LINKER:  # 雨水淹沒的街道
                classes[k] = _ADJECTIVE
            elif before == _LINKER or (before in _DESCRIBING and after in _PREDICATE):
                classes[k] = _NOUN  # 列車服務受到影響
        elif before == _NOUN and own in _ADVERBIAL and after in _PREDICATE:
            classes[k] = _ADVERB  # 團隊成功開發
    return classes
