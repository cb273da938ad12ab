"""`motjuste memory`"""

from motjuste.commands.servers.backups import BackedUpStore, CountedNoun, backup_commands
from services.memory import backup

command = backup_commands(
    BackedUpStore(
        title="live memories",
        collection=CountedNoun("memory", "memories"),
        item=CountedNoun("unit", "units"),
        folder=lambda settings: settings.memories,
        back_up=backup.back_up,
        restore=backup.restore,
    )
)
