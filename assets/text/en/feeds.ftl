# Reading a feed
feed-lacks-file = It is not a whole GTFS feed: it has no {$file}.
feed-several = It holds several GTFS feeds. Unpack it and choose the folder of one.
feed-unpacks-too-large = The feed takes more than {$most} MB unpacked, which is the limit.
feed-damaged = The zip is damaged, incomplete or locked with a password ({$cause}). Download it again.
feed-row-runs-on = This row does not end. A closing quote may be missing.
feed-too-many-rows = It has more than {$most} rows, which is the limit.
feed-lacks-column = The column {$column} is missing.
feed-bad-value = «{$found}» is not a valid {$column}.
feed-repeated-id = The id «{$id}» is already in another row, with other values.
feed-no-dates = Its calendar has no dates.
feed-needs-date = Give the day with --date YYYY-MM-DD. The feed runs from {$first} to {$last}.
feed-nothing-that-day = Nothing runs on {$date}. The feed runs from {$first} to {$last}.
feed-undated = {$count ->
    [one] One trip is not in the calendar, and is left out.
   *[other] {$count} trips are not in the calendar, and are left out.
 }
feed-orphan-rows = Rows of stop_times.txt left out because their trip is not in trips.txt: {$count}. The first is row {$row}.

# Reading a table
feed-not-a-timetable = No timetable was found. Have a row per call, with the columns Train, Station, Arrival and Departure; or a column Station and one for each train, with its number on top.
feed-in-sheet = (Sheet «{$sheet}».)
feed-sheet-too-large = The sheet has more than {$most} columns, or too many cells. Spread it over several sheets.
feed-bad-time = «{$found}» is not a time. Write it as 8:05 or 08:05:30.
feed-time-goes-back = The time of train {$train} at {$stop} is earlier than the one before it. Correct it, or put the rows in running order.
feed-two-columns = The columns «{$first}» and «{$second}» seem to hold the same thing. Remove one, or change its header.
feed-extra-cell = The row has more cells than there are headers: «{$found}» is left over. Write times with a colon, as 8:05.
feed-no-place = The row has times, but no station.
feed-no-train = The row does not say which train it is for.
feed-unread-columns = Columns that are not read: {$names}.
feed-unread-rows = Rows with no times, which are not read: {$names}.
feed-mixed-days = The trains run on different days. Leave out those that do not run on yours. Their days: {$days}.
feed-unread-sheets = Sheets in which no timetable was found: {$names}.
feed-several-sheets = These sheets are taken as one day: {$names}.
feed-old-encoding = The text was read as {$encoding}. Check the accents.
feed-date-unused = A table has no calendar: all its trains are taken, whatever the date.

# Why trains are left out. A list of them follows each
feed-out-not-a-train = They are buses or the like, and not trains
feed-out-bad-row = Row {$row} of stop_times.txt has «{$found}» as {$column}, which is not valid
feed-out-time-goes-back = Their time at {$stop} is earlier than the one before it
feed-out-no-times = They have no times
feed-out-no-call = They call nowhere on the line
feed-out-one-call = On this line they call only at {$stop}, so nothing shows that they run on it
feed-out-no-run = They do not go along the line between two timed calls
feed-out-no-station-beyond = They begin or end at a halt with no open station beyond it
feed-out-unwanted = You asked for them to be left out

# What is assumed of trains. A list of them follows each
feed-note-detour = They go from {$from} to {$to} by another line, and that part is left out
feed-note-reverses = They reverse at {$stop}, and are one train each way
feed-note-call-left-out = Their call at {$stop} is left out, as it was not found on the line
feed-note-joins = They come from elsewhere, and are taken to join the line at {$station}, at an estimated time
feed-note-leaves = They go on elsewhere, and are taken to leave the line at {$station}
feed-note-shortened = They are made {$metres} m long, to fit the stations
feed-note-too-fast = Their times need more speed than the line allows; they will be late, and may really take another line
feed-note-parity = They keep their number, although its parity is not that of their direction on this line
feed-note-coupled = It runs coupled to {$others}, and they are one train
feed-note-repeated = Numbers that more than one train has

# The day as a whole
feed-too-many-trains = The line would have more than {$most} trains, which is the limit.
feed-merged = Some trips are one and the same train: {$trips} trips make {$count}.
feed-elsewhere = {$count ->
    [one] One other trip of that day calls nowhere on the line.
   *[other] {$count} other trips of that day call nowhere on the line.
 }
feed-unnumbered = {$count ->
    [one] One train has no published number, and is given one.
   *[other] {$count} trains have no published number, and are numbered in order of departure.
 }
feed-unserved = Places on the line with no call in this timetable: {$names}.
feed-no-trains = No train of this timetable runs on the line. Check the day, and the stations' codes and names.

# The command line
feed-left-out = Left out. {$reason}
feed-doubt = DOUBT: is {$stop} the same as {$places}? Its calls are left out. If it is, add --match "{$code}={$place}"; if not, --match "{$code}=".
feed-no-such-stop = --match: the timetable has no stop «{$stop}», or has several. Give its code.
feed-no-such-place = --match: the line has no place «{$place}», or has several. Give its code.
feed-no-such-train = --without: no train {$train} is being imported.
feed-line-only = Only the line is taken from {$path}, without its trains and events.
feed-written = {$count ->
    [one] Wrote {$path}, with one train.
   *[other] Wrote {$path}, with {$count} trains.
 }

# The window
feed-import = Import a timetable…
feed-filter = GTFS feeds and tables
feed-needs-line = A timetable is imported onto a line. Open one, or import its station table first.
feed-how = Pick the timetable of {$line}, or drop it here: a GTFS zip, as Renfe and FGC publish, or a spreadsheet with a row per call or a column per train. You can also paste its cells.
feed-reading = Reading the timetable…
feed-date = Day
feed-day-before = The day before
feed-day-after = The day after
feed-weekday = {$day ->
    [1] Monday
    [2] Tuesday
    [3] Wednesday
    [4] Thursday
    [5] Friday
    [6] Saturday
   *[7] Sunday
 }
feed-date-form = Type day/month/year.
feed-span = The feed runs from {$first} to {$last}.
feed-all-sheets = All
feed-extend = Extend trains to where they join and leave the line
feed-extend-hint = A train that comes from elsewhere, or goes on, runs from or to the nearest junction or end. Unticked, it runs only between its first and last calls on the line.
feed-keep = {$count ->
    [one] Keep the train that is there
   *[other] Keep the {$count} trains that are there
 }
feed-result = {$count ->
    [one] One train will be imported.
   *[other] {$count} trains will be imported.
 }
feed-doubts = {$count ->
    [one] One stop is in doubt: unless you settle it, no train calls there.
   *[other] {$count} stops are in doubt: unless you settle them, no train calls there.
 }
feed-page-trains = Trains ({$count})
feed-page-stops = Stops ({$count})
feed-page-notes = Left out ({$count}) and notes ({$notes})
feed-take-train = Import train {$train}
feed-calls = {$count ->
    [0] non-stop
    [one] one call
   *[other] {$count} calls
 }
feed-place-of = Place on the line for {$stop}
feed-off-line = Not on the line
feed-unsettled = Not settled
feed-by-code = by its code
feed-by-name = by its name
feed-by-user = as you said
feed-is-it = It is {$place}
feed-is-not = It is not
feed-left-out-title = Trains left out
feed-notes = Notes
feed-accept = Import these trains
feed-imported = {$count ->
    [one] The timetable now has one train. Click Simulate to run it.
   *[other] The timetable now has {$count} trains. Click Simulate to run them.
 }
feed-undo-name = Import the timetable
