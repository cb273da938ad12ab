"""How much a file may ask of a reader. Each limit is well above what real files need."""

MEGABYTE = 1 << 20

# Characters in a line or a cell. A book on one line is about a tenth of this.
LONGEST_LINE = 32 * MEGABYTE
# Unpacked bytes for each packed one. Text packs 3 to 10 times, and repetitive XML up to about 100.
GREATEST_EXPANSION = 500
# What any file may unpack to, whatever its ratio.
FREE_EXPANSION = 64 * MEGABYTE
# Layers of compression and archiving: a .dict.dz in a .tar.xz in a .zip has four.
DEEPEST_NESTING = 6
# Files in an archive, with the archives inside it.
MOST_MEMBERS = 200_000
# Bytes of a file that cannot be streamed: an HTML page, a gettext catalogue, a dictionary with an
# index.
LARGEST_WHOLE_FILE = 1024 * MEGABYTE
# Characters on one side of a memory's unit. Longer ones are unsplit documents, which teach nothing
# and slow alignment.
LONGEST_UNIT = 3000
# Rows in a sheet, as in Excel.
LONGEST_SHEET = 1 << 20
# Columns read from a sheet. Formatting alone can stretch one to 16,384.
WIDEST_SHEET = 512
# Bytes of XML between the ends of two records. SDLXLIFF carries the whole source document before
# its first unit.
LARGEST_RECORD = 256 * MEGABYTE
