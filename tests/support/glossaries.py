"""Short ways to fill and ask a glossary service."""

from shared.contracts.glossary import EntrySearch, GlossaryReplacement, TermRecognition
from shared.contracts.owned import Choice
from shared.formats.records import Term


def forbid(target, source=""):
    return Term(source, target, forbidden=True)


def put(service, *terms, name="house", pair=("ru", "en"), owner="ann", versions=None):
    terms = [term if isinstance(term, Term) else Term(*term) for term in terms]
    return service.replace(GlossaryReplacement(owner, name, versions, *pair, terms))


def choice(*names, pair=("ru", "en"), owner="ann"):
    return Choice(owner, *pair, list(names or ["house"]))


def terms_in(service, text, *names, **where):
    """Each term found in the text, as written there, with its translation."""
    hits = service.recognise(TermRecognition(choice(*names, **where), [text], [], [])).hits[0]
    return [(text[slice(*hit.span)], hit.term.target) for hit in hits]


def terms_of(service, name="house", owner="ann", **search):
    return service.search(EntrySearch(owner, name, **search)).terms
