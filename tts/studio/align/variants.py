"""The other ways in which a syllable may be said, and what the search pays to choose each.

Costs are in nats of acoustic log likelihood: how much better the variant must fit.
"""

from collections.abc import Iterator

from tts import phonology

READING_COST = 25.0  # another reading of the word
MERGER_COST = 8.0  # a merger that most Hong Kong speakers have
REVERSE_COST = 25.0  # the same the other way round, as a speaker who corrects too much has it
CONTRACTION_COST = 30.0

# Pairs of function words that fast speech runs together (the method of Chou 2009, section 3.3).
# Each half keeps a share of the fused syllable, so `me e` is one long me, and `m ou` is mou.
_CONTRACTIONS = """
    m4 hou2: m ou | m4 hai6: m ai | mat1 je5: me e | zik1 hai6: ze e, zi ai
    daan6 hai6: daa ai, daan ai | zan1 hai6: zan ai | zau6 hai6: zau ai | dou1 hai6: dou ai
    zing6 hai6: zing ai | ding6 hai6: ding ai | ji4 gaa1: ji aa | jyu4 gwo2: jyu o, jyu wo
    ho2 ji5: ho i | so2 ji5: so i | ji5 ging1: ji ing | kei4 sat6: kei at
    ngo5 dei6: ngo ei, o ei | nei5 dei6: lei ei | keoi5 dei6: keoi ei
    gam1 jat6: gam mat | kam4 jat6: kam mat | cam4 jat6: cam mat | seng4 jat6: se at
    gam2 joeng2: gam moeng | dim2 joeng2: dim moeng | zi1 hau6: zi au | si4 hau6: si au
    ji6 sap6: ji aa | saam1 sap6: saa aa | sei3 sap6: sei aa | ng5 sap6: ng aa
    luk6 sap6: luk aa | cat1 sap6: cat aa | baat3 sap6: baa aa | gau2 sap6: gau aa
"""
#: The toneless forms that each pair of syllables may shrink to.
CONTRACTIONS = {
    tuple(entry.split(":")[0].split()): [tuple(f.split()) for f in entry.split(":")[1].split(",")]
    for line in _CONTRACTIONS.strip().splitlines()
    for entry in line.split("|")
}


def mergers(initial: str, final: str) -> Iterator[tuple[str, float]]:
    """The Initials that speakers put in place of this one: n/l, ng/null, and gw/g before o."""
    if final in phonology.SYLLABIC_NASALS:
        return
    if initial == "n":
        yield "l", MERGER_COST
    elif initial == "l":
        yield "n", REVERSE_COST
    elif initial == "ng":
        yield "", MERGER_COST
    elif initial == "":
        yield "ng", REVERSE_COST
    elif initial in ("gw", "kw") and final in ("o", "ong", "ok"):
        yield initial[0], MERGER_COST


def kind_of(expected: str, said: str) -> str:
    """A name for the change from one syllable to the other, for reports."""
    before, after = phonology.parse(expected), phonology.parse(said)
    same_rest = (before.final, before.tone) == (after.final, after.tone)
    if same_rest and after.initial in dict(mergers(before.initial, before.final)):
        return f"{before.initial or 'null'} as {after.initial or 'null'}"
    return "other tone" if before.base == after.base else "other reading"
