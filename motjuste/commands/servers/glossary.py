"""`motjuste glossary`"""

from motjuste.commands.servers.backups import BackedUpStore, CountedNoun, backup_commands
from services.glossary import backup

command = backup_commands(
    BackedUpStore(
        title="glossaries",
        collection=CountedNoun("glossary", "glossaries"),
        item=CountedNoun("entry", "entries"),
        folder=lambda settings: settings.glossaries,
        back_up=backup.back_up,
        restore=backup.restore,
    )
)
