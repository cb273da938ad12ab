"""The English words that no rule inflects."""

from typing import NamedTuple


class PrincipalParts(NamedTuple):
    """An irregular verb's past tense and past participle."""

    past: str
    participle: str


# Each is `verb,past,participle`. A part that is left out is the same as the one before.
_VERBS = """arise,arose,arisen awake,awoke,awoken be,was,been bear,bore,borne beat,beat,beaten
become,became,become begin,began,begun bend,bent bet bid bind,bound bite,bit,bitten bleed,bled
blow,blew,blown break,broke,broken breed,bred bring,brought broadcast build,built burst buy,bought
cast catch,caught choose,chose,chosen cling,clung come,came,come cost creep,crept cut deal,dealt
dig,dug do,did,done draw,drew,drawn drink,drank,drunk drive,drove,driven eat,ate,eaten
fall,fell,fallen feed,fed feel,felt fight,fought find,found flee,fled fling,flung fly,flew,flown
forbid,forbade,forbidden forecast foresee,foresaw,foreseen forget,forgot,forgotten
forgive,forgave,forgiven freeze,froze,frozen get,got give,gave,given go,went,gone grind,ground
grow,grew,grown hang,hung have,had hear,heard hide,hid,hidden hit hold,held hurt keep,kept
kneel,knelt know,knew,known lay,laid lead,led leave,left lend,lent let light,lit lose,lost make,made
mean,meant meet,met mislead,misled mistake,mistook,mistaken misunderstand,misunderstood offset
overcome,overcame,overcome overhear,overheard override,overrode,overridden oversee,oversaw,overseen
overtake,overtook,overtaken overthrow,overthrew,overthrown pay,paid put quit read rebuild,rebuilt
repay,repaid reset rethink,rethought rewrite,rewrote,rewritten rid ride,rode,ridden ring,rang,rung
rise,rose,risen run,ran,run say,said see,saw,seen seek,sought sell,sold send,sent set
shake,shook,shaken shed shine,shone shoot,shot show,showed,shown shrink,shrank,shrunk shut
sing,sang,sung sink,sank,sunk sit,sat slay,slew,slain sleep,slept slide,slid speak,spoke,spoken
speed,sped spend,spent spin,spun spit,spat split spread spring,sprang,sprung stand,stood
steal,stole,stolen stick,stuck sting,stung strike,struck strive,strove,striven swear,swore,sworn
sweep,swept swim,swam,swum swing,swung take,took,taken teach,taught tear,tore,torn tell,told
think,thought throw,threw,thrown thrust undergo,underwent,undergone understand,understood
undertake,undertook,undertaken undo,undid,undone uphold,upheld upset wake,woke,woken wear,wore,worn
weave,wove,woven weep,wept win,won wind,wound withdraw,withdrew,withdrawn withhold,withheld
withstand,withstood write,wrote,written"""

_PLURALS = """man,men woman,women child,children person,people foot,feet tooth,teeth goose,geese
mouse,mice life,lives wife,wives knife,knives leaf,leaves half,halves shelf,shelves thief,thieves
wolf,wolves calf,calves loaf,loaves criterion,criteria phenomenon,phenomena bacterium,bacteria
medium,media datum,data curriculum,curricula nucleus,nuclei stimulus,stimuli fungus,fungi
matrix,matrices appendix,appendices sheep,sheep deer,deer fish,fish aircraft,aircraft
people,people"""


def _principal_parts(parts: list[str]) -> PrincipalParts:
    return PrincipalParts(past=parts[min(1, len(parts) - 1)], participle=parts[-1])


VERBS = {
    parts[0]: _principal_parts(parts) for parts in (entry.split(",") for entry in _VERBS.split())
}
PLURALS = {entry.split(",")[0]: entry.split(",")[1] for entry in _PLURALS.split()}
