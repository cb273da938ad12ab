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
# The same for formats that hold only text, whose parsed form is some thirty times as large.
LARGEST_TEXT_RECORD = 8 * MEGABYTE
# Characters in a file of software strings, which is parsed whole. The largest have a few million.
LARGEST_RESOURCE = 32 * MEGABYTE
# Strings in such a file, and characters in the path of keys that leads to a group of them.
MOST_STRINGS = 500_000
LONGEST_KEY_PATH = 500
# Levels of JSON or YAML, and of tables inside tables.
DEEPEST_STRUCTURE = 50
# Characters in an HTML page that is read for its tables, or in a chapter of a book.
LARGEST_PAGE = 64 * MEGABYTE
# Cells in the tables of such a page, with those that merged cells stand for.
MOST_CELLS = 1_000_000
# Bytes of a PDF or an old Excel workbook; and the memory and processor seconds of the process that
# converts one. A book of a thousand pages takes about a minute.
LARGEST_CONVERTED_FILE = 256 * MEGABYTE
CONVERTER_MEMORY = 1024 * MEGABYTE
CONVERTER_SECONDS = 600
