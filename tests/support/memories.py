"""Small translation memories, written for these tests."""

import itertools

from services.terminology.learning.bitext import Bitext
from shared.formats.records import Unit

# Each is English, then the Russian nominative and genitive, then German with its article, then
# Dutch with its.
THINGS = (
    ("hard disk", "жесткий диск", "жесткого диска", "die Festplatte", "de harde schijf"),
    (
        "wireless network",
        "беспроводная сеть",
        "беспроводной сети",
        "das drahtlose Netz",
        "het draadloze netwerk",
    ),
    ("password", "пароль", "пароля", "das Kennwort", "het wachtwoord"),
    ("power supply", "блок питания", "блока питания", "das Netzteil", "de voeding"),
    ("printer", "принтер", "принтера", "der Drucker", "de printer"),
    (
        "virtual machine",
        "виртуальная машина",
        "виртуальной машины",
        "die virtuelle Maschine",
        "de virtuele machine",
    ),
)
FRAMES = (
    ("The {} is missing.", "{nom} отсутствует.", "{} fehlt.", "{} ontbreekt."),
    ("The {} works again.", "{nom} снова работает.", "{} funktioniert wieder.", "{} werkt weer."),
    (
        "Today the {} is ready.",
        "Сегодня {nom} ждет.",
        "Heute ist {} bereit.",
        "Vandaag is {} klaar.",
    ),
    (
        "Without the {} we wait.",
        "Без {gen} мы ждем.",
        "Wir warten, bis {} kommt.",
        "Zonder {} wachten we.",
    ),
    ("We have no {}.", "У нас нет {gen}.", "Uns fehlt {}.", "We missen {}."),
)
EXTRA_RUSSIAN = (
    Unit("Delete %s from %d folders?", "Удалить %s из %d папок?"),
    Unit("<b>Save</b> the file", "<b>Сохранить</b> файл"),
    Unit("The network is wireless and slow.", "Сеть беспроводная и медленная."),
    Unit("The engineer replaced two hard disks.", "Инженер заменил два жестких диска."),
    Unit("%s", "«%s»"),
)


def computer_units(code):
    """English against `ru`, `de` or `nl`."""
    units = []
    for (thing, nominative, genitive, *others), (english, russian, *frames) in itertools.product(
        THINGS, FRAMES
    ):
        number = code == "nl"
        text = (
            russian.format(nom=nominative, gen=genitive)
            if code == "ru"
            else frames[number].format(others[number])
        )
        units.append(Unit(english.format(thing), text[0].upper() + text[1:]))
    return units + list(EXTRA_RUSSIAN) * (code == "ru")


def computers(code):
    return Bitext.of("en", code, computer_units(code))


def write_tsv(path, units):
    path.write_text("".join(f"{source}\t{target}\n" for source, target in units))
    return path


def manual_units():
    """English and French, with a compound, a verb that parts from its particle, and capitalised
    names."""
    nouns = (
        ("file", "fichier"),
        ("folder", "dossier"),
        ("disk", "disque"),
        ("report", "rapport"),
        ("table", "tableau"),
    )
    verbs = (
        ("open", "ouvrir"),
        ("close", "fermer"),
        ("print", "imprimer"),
        ("copy", "copier"),
        ("send", "envoyer"),
    )
    units = []
    for (noun, nom), (verb, verbe) in itertools.product(nouns, verbs):
        units += [Unit(f"{verb} the {noun}", f"{verbe} le {nom}")] * 3
        units.append(
            Unit(f"{verb} the {noun} with a password", f"{verbe} le {nom} avec un mot de passe")
        )
        units.append(Unit(f"roll the {noun} back", f"annuler le {nom}"))
    for verb, verbe in verbs:
        units.append(
            Unit(
                f"Click View As Web Page to {verb} it.",
                f"Cliquez sur Afficher comme page Web pour {verbe}.",
            )
        )
        units.append(
            Unit(
                f"To {verb} it, click Task Manager.",
                f"Pour {verbe}, cliquez sur Gestionnaire des tâches.",
            )
        )
        units.append(Unit(f"To {verb} it, click here.", f"Pour {verbe}, cliquez ici."))
    return units
