file-unreadable = The file cannot be read: {$cause}
file-missing = There is no such file.
file-is-folder = This is a folder, not a file.
file-too-large = The file is larger than {$most} MB.
file-not-text = This is not a text file. A line or scenario is a .contravia or .toml file.
file-syntax = «{$row}» is not valid TOML. Each line has the form «key = value»; text goes in quotes, and decimals take a point.
file-typographic = «{$row}» has a non-breaking space or curly quotes. Type it again with plain ones.
file-bad-format = Write format = {$known}, without quotes.
file-newer-format = The file has format {$found}; this version of Contravía reads up to format {$known}.
file-not-a-scenario = This is a line, and a scenario is needed here.
file-not-a-line = This is a scenario, and a line is needed here.
file-line-of-scenario = Its line, {$path}, cannot be read.
key-missing = The key «{$key}» is missing.
key-unknown = Unknown key «{$key}». Did you mean «{$nearest}»? The keys here are: {$known}.
key-not-for-event = «{$key}» does not go with «{$event}».
value-not-text = «{$key}» must be text in quotes, and not empty.
value-not-flag = «{$key}» must be true or false, without quotes.
value-not-number = «{$key}» must be a number from {$least} to {$most}, without quotes.
value-not-whole = «{$key}» must be a whole number from {$least} to {$most}, without quotes.
value-not-list = «{$key}» must be a list in square brackets.
value-not-tables = Write each «{$key}» under its own [[{$key}]] heading.
value-not-time = «{$key}» must be a time such as "08:05" or "08:05:30", not «{$found}».
value-not-choice = «{$key}» cannot be «{$found}». It is one of: {$choices}.
too-many = There are more than {$most} «{$key}» entries.
station-too-few = A line needs at least two [[station]] entries.
station-code-taken = The code «{$code}» is already taken.
station-unknown = No station has the code «{$code}». Did you mean «{$nearest}»?
section-not-neighbours = {$from} and {$to} are not neighbours. A [[section]] joins two stations that follow each other.
section-repeated = The section {$from} – {$to} is given twice.
event-needs-two-stations = «between» must name two different stations, as in ["A", "C"].

cli-check-summary = {$name}: {$stations ->
    [one] {$stations} station
   *[other] {$stations} stations
    }; {$findings ->
    [0] no findings
    [one] {$findings} finding
   *[other] {$findings} findings
    }.
cli-arrived = Train {$train} arrived at {$station} at {$time}.
cli-stranded = Train {$train} is stranded. {$cause}
cli-no-display = Contravía cannot open its window: there is no graphical display. Start it from a desktop session, or use «contravia run» or «contravia check», which need none.
cli-no-window = Contravía cannot open its window. The usual cause is a missing graphics driver, above all on remote desktops and virtual machines. The system says: {$cause}
event-refused = Refused. {$order}. {$cause}
event-regime = {$regime} in force: {$extent}
event-nominal = Nominal block again: {$extent}
value-not-pair = «{$key}» must be a list of two numbers.
limit-backward = A limit's «to» must be a higher km than its «from».
station-no-such-crossover = {$station} cannot have this crossover. It has to join neighbouring main tracks and lead to a track that goes on.
station-no-such-signal = {$station} has no place for such a signal on track {$track} in that direction. Exit signals go by track number, and entry signals by I to IV.
station-signal-repeated = This signal of {$station} is given twice.
file-read-only = The file or its folder is read-only, or you may not write there.
file-no-folder = There is no such folder.
file-disk-full = The disk is full.
file-unwritable = The file cannot be written: {$cause}

import-not-a-table = This is neither a text table nor a readable xlsx, xls or ods workbook: it may be damaged, or have a password. Save it from the spreadsheet as xlsx or CSV.
import-which-sheet = Say which sheet to import with --sheet. The workbook has: {$sheets}.
import-column-twice = The columns «{$first}» and «{$second}» mean the same. Keep one of them.
import-no-names = No column is known to hold the stations' names. Its header can be «estación», «dependencia» or «name».
import-no-kms = No column is known to hold the kilometre points. Its header can be «PK» or «km».
import-no-name = This row has no station name.
import-no-km = This row has no km.
import-no-block = This row does not give its section's block.
import-no-tracks = This row does not give its section's tracks.
import-no-ctc = This row does not say whether there is a CTC, although others say «no».
import-extra-cells = This row has more cells than the header. A decimal comma may have split a number: put it in quotes, or part the columns with «;».
import-too-few = The table needs at least two stations.
import-too-many = The table has more than {$most} stations.
import-km-ambiguous = In «{$found}» the mark could part decimals or thousands, since other rows use the other mark. Use one decimal mark throughout.
import-km-too-close = Km {$found} is less than 0.1 km from the row before, at {$before}.
import-km-out-of-order = Km {$found} is out of order after {$before}. If it is a slip, correct it. If there is a km break, give both km of the station where it is, as in «131.2 = 0». If the rows do not follow the line, tick «Sort the rows by km» (--sort).
import-changes-at-halt = The tracks, block, CTC or speed change in this row, which is not a station, and they can only change at a station.
import-block-vague = «{$found}» could be more than one block. Write it in full, as BAU, BAD, BAB, BLAU, BLAD or BLAB.
import-block-tracks = {$block} cannot serve {$tracks ->
    [one] {$tracks} track
   *[other] {$tracks} tracks
    }.
import-ctc-disagrees = The CTC column contradicts «{$found}».
import-row-left-out = Row {$row} («{$text}») has no km, and is left out as a footnote.
import-end-is-station = Row {$row} ({$name}) is at an end of the line, and becomes a station.
import-check-branch = The table does not say which way the branch leads at {$station}: check it in the editor.
import-looks-back = The first row has no section and the last has one, so each row is read as describing the section before it.
import-no-blocks = The table names no block. Double track gets BAD, single BAU, and more BAB; with no tracks either, all is BAD. Check it in the editor.
import-unpacks-too-large = The workbook takes more than {$most} MB once unpacked. Copy the table to a new one.
import-too-many-cells = The table has more than {$most} cells. Copy your line's rows to another sheet.
import-which-line = The table holds {$count} lines. Say which to import with --line: {$lines}.
import-unknown-line = The table has no line «{$wanted}». It has: {$lines}.
import-no-lines = No column says which line each row is on. Its header can be «línea» or «line»; if there is only one line, leave --line out.
import-no-line = This row does not say which line it is on, although others do.
import-formula = The formula «{$found}» has no stored result. Open the file in the spreadsheet and save it again, or type the value.
import-formula-failed = A formula in this row gives the error {$found}. Correct it, or type the value.
import-date = The spreadsheet has taken a cell in this row for a date or a time. Format it as text, and type it again.
import-break-unsorted = This row has a km break, so the table cannot be sorted by km. Put the rows in the line's order.
import-break-turns = The km rise on one side of the break at {$name} and fall on the other. If it is a slip, correct it. If not, import each side as a line of its own: a line counts its km one way only.
import-breaks-tangled = The km breaks up to this row fall on one spot, are more than 100, or take the line beyond km 10,000.
import-break = {$name} has two km, which is read as a km break there: km {$km}.
import-restart = The km start again between {$from} and {$to}. They are taken to start from 0 at {$from}, which puts the two {$km} km apart. If that is wrong, correct the km break in the editor.
import-break-unmeasured = There is a km break between {$from} and {$to}, and the table does not say how far apart they are. It is assumed to be {$km} km, as is usual on this line: correct the break in the editor.
import-sorted = The rows did not follow the line, and are put in order of km. If the km have a break, check the order of the stations.
import-twice-apart = {$name} is listed at two km far apart. If it has a km break, the order by km is not the true one: put the rows in the line's order.
import-in-metres = The kilometre points are too large to be km, and are read as metres.
import-encoding = The text is read in the {$encoding} encoding: check its accents.
import-unused = Columns that are not read: {$columns}.
import-untitled-unused = Column {$number}, which has no header, is not read.
import-column-guessed = The column «{$title}» is taken to hold {$meaning ->
        [name] the names
        [km] the km
        [block] the block
        [ctc] the CTC
       *[speed] the speed
    }.
import-total-left-out = Row {$row} is a total, and is left out.
import-repeat-left-out = Row {$row} repeats {$name}, and is left out.
import-landmark-left-out = Row {$row} ({$name}) is neither a station nor a halt, and is left out.
import-disused-left-out = Row {$row} ({$name}) is out of use, and is left out.
import-too-close-left-out = Row {$row} ({$name}) is less than 0.1 km from {$other}, and is left out.
import-no-room = Row {$row} ({$name}) lies inside a station or right beside another place, and is left out.
import-siding = Row {$row} ({$name}) is a siding, and becomes open-line points.
import-code-changed = The code «{$code}» is taken, so {$name} gets «{$made}».
unreadable-km = «{$found}» is not a km. Write it as 15.707, 15,707, 15+707 or 15/707, within ±10,000.
unreadable-tracks = «{$found}» is not a number of line tracks, from 1 to 4.
unreadable-block = «{$found}» is not a block. Write BAU, BAD, BAB, BLAU, BLAD, BLAB, BSL, BCA, BT or BEM.
unreadable-ctc = «{$found}» does not say whether there is a CTC. Write yes or no.
unreadable-speed = «{$found}» is not a speed from 10 to 400 km/h.
unreadable-control = «{$found}» is neither ML nor MC.
unreadable-kind = «{$found}» is not a station, a halt, a junction or a siding.
cli-imported = {$path}: {$stations ->
    [one] {$stations} station
   *[other] {$stations} stations
    }.
file-unknown-encoding = Some letters here are in an encoding that cannot be told. Retype them, or save the file as UTF-8.
event-needs-stations = «stations» takes one station's code or more, all within 64 stations of the first.
event-no-such-end = The line stops at {$station}, so that end has no points.
event-no-such-signal = There is no signal {$signal} there. Did you mean {$nearest}? A station's signals go with «station», and open-line ones with «between».
event-no-signals-there = There is no signal {$signal} there, nor any other.
event-which-signal = {$count} signals there are named {$signal}. Name a shorter stretch, or say which with «nth».
file-not-a-phrasebook = This is not a phrasebook: it has no [[telefonema]].
file-is-a-phrasebook = This is a phrasebook, not a line or a scenario. It is loaded from the rulebook, under Telefonemas.
phrasebook-repeated = The telefonema «{$id}» is given twice.
phrasebook-unknown-id = No telefonema has the id «{$id}». Did you mean «{$nearest}»?
phrasebook-unknown-blank = «{$found}» is not a blank. Between braces there can be: {$known}.
phrasebook-new-name = My phrasebook
output-onto-input = The result would overwrite the file that it comes from.
value-unknown = «{$key}» cannot be «{$found}». Did you mean «{$nearest}»?
value-not-inner = «{$key}» must be a table in braces.
act-incomplete = «{$verb}» needs more than this names: see the table of steps in the formats page.
act-out-of-order = This act is earlier than the one before it.
cli-halted = Train {$train} had not arrived when the hazard stopped the run.
journal-without-run = The journal needs the line, trains and acts that it was saved with, and here they are missing or have errors. Correct them, or delete the journal to have the acts played again.
journal-step-unknown = This «{$verb}» step lacks something, or names a train or a track that does not exist.
journal-train-unknown = The journal names train {$train}, which is not in the timetable.
journal-party-unknown = «{$found}» is nobody on this line.
journal-place-unknown = The line has no such place or signal.
journal-path-out-of-order = The times of this path are not in order.
journal-blank-missing = «{$key}» has none of the telefonema's blanks.
value-not-so-many = «{$key}» needs lists of {$count} values.
file-syntax-twice = «{$row}» repeats a key or a heading that is already given above.
file-syntax-backslash = «{$row}» has a lone backslash. Write it twice, or use «/» in paths.
file-syntax-unclosed = «{$row}» leaves a quote, a bracket or a brace unclosed.
file-no-access = You have no permission to read this file.
file-held-open = Another program has the file open. Close it there, and try again.
file-bad-name = The system does not allow that file name. Use a shorter one, with only letters, digits, spaces and hyphens. Windows also keeps names such as CON, AUX and NUL for itself.
break-repeated = There is another km break at this km.
