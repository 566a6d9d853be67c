yes = yes
no = no
nobody = no station
all-of-them = all
toward = toward {$station}
toward-rising = rising km
toward-falling = falling km
side-right = right
side-left = left
service-permanent = permanent

undo = Undo
redo = Redo
menu-edit = More…
flip = Flip
duplicate = Duplicate
delete = Delete
standardise = Standard signals
standardise-all = Standard signals everywhere
cut = Cut
copy = Copy
paste = Paste
select-all = Select all stations and sections
has-changes = unsaved changes
copied = Copied {$count ->
    [one] one element. Point where it is
   *[other] {$count} elements. Point where they are
    } to go, and paste.
saved-to = Saved to {$path}
no-autosave = No safety copy can be kept, so save often. {$cause}
errors-first = It cannot be simulated until the errors listed on the right are put right.

tool-select = Select
tool-select-hint = Click to select, and drag to move. Shift selects several. Click a station's ML or MC to change it.
tool-track = Track
tool-track-hint = Drag beyond an end to extend the line, or click a section to give it another track.
tool-station = Station
tool-station-hint = Click the line to drop a station on it, or beyond an end to extend it.
tool-halt = Halt
tool-halt-hint = Click the open line. Trains can stop at a halt, but it takes no part in the block.
tool-junction = Junction
tool-junction-hint = Click the line. A junction counts as a station, and trains can come off its branch or leave by it.
tool-loop = Loop
tool-loop-hint = Click above or below a station to add a track on that side.
tool-crossover = Crossover
tool-crossover-hint = Click a station to lay a crossover that it lacks. New stations have them all: select one and delete it.
tool-signal = Signal
tool-signal-hint = The side of the track sets its direction.
tool-points = Points
tool-points-hint = Click the open line. The points come with their protection signals.
tool-crossing = Level crossing
tool-crossing-hint = Click the line. The panel on the right can then make it unprotected.
tool-limit = Speed limit
tool-limit-hint = Drag along the line, then set its speed on the right.
kind-automatic = as fits the place
limit-permanent = permanent
limit-temporary = temporary (LTV)
draw-here = Drag across here to lay the track
draw-here-hint = It starts as double track with BAD and CTC, and a station at each end. All of it can be changed.
draw-first = Lay some track first.
legend-cantons = Blue stripes are cantons, with their length in km.
tip-badge = Click to switch between ML and MC.
tip-drag = Click to edit it, drag to move it, or right-click for more.
tip-select = Click to edit it, or right-click for more.

cannot-nothing = That does nothing to what is selected.
cannot-too-close = A station is dropped at least 0.5 km from the next. To bring it closer, type its km.
cannot-in-station = It has to be on the open line, between two stations.
cannot-out-of-range = That value is out of range. A limit has to end after it begins, and a km lie within ±10,000.
cannot-too-many = There is no room for any more of these.
cannot-be-empty = It cannot be left empty.
cannot-code-taken = That code is taken.
cannot-inner-section = A line has no gaps. Delete one of the section's stations, or change its number of tracks.
cannot-main-track = A station's main tracks are those of its sections: change the tracks there.
cannot-flip = It cannot be flipped: the other way is already taken, or leads nowhere.
cannot-already-there = This place is taken.
cannot-place-here = There is no place for one here.
cannot-copy = Only stations, halts, open-line signals, points, level crossings and limits can be copied.

edit-draw = Lay {$km} km of track
edit-add-station = Add a station at km {$km}
edit-add-junction = Add a junction at km {$km}
edit-add-halt = Add a halt at km {$km}
edit-add-signal = Add a signal ({$kind}) at km {$km}, {$toward}
edit-place-signal = Place a signal ({$kind})
edit-add-points = Add points at km {$km}
edit-add-crossing = Add a level crossing at km {$km}
edit-add-limit = Add a speed limit from km {$from} to km {$to}
edit-add-loop = Add a loop to {$station}
edit-add-crossover = Add crossover {$from}→{$to} to {$station}
edit-move = Move: {$what}
edit-alter = Change: {$what}
edit-flip = Flip: {$what}
edit-delete = Delete: {$what}
edit-duplicate = Duplicate: {$what}
edit-paste = Paste at km {$km}
edit-paste-signals = Add {$count ->
    [one] a signal
   *[other] {$count} signals
    }
edit-standardise = Standard signals: {$what}
edit-standard-name = Give it its standard name
edit-set = {$what}: set «{$field}» to {$value}
edit-change = {$what}: change «{$field}»
edit-scenario-text = Change the scenario's title, briefing or aim
edit-add-train = Add train {$train}
edit-renumber-train = Number it {$train}
edit-train-length = Make train {$train} {$length} m long
edit-train-stops = Change the stops of train {$train}
edit-change-train = Change train {$train}
edit-remove-train = Remove train {$train}
edit-add-event = Add a fault or order
edit-change-event = Change a fault or order
edit-remove-event = Remove this fault or order

the-line = The line
back-to-line = ← The whole line's settings
all-sections = For all its sections at once. Click one to change it alone.
field-name = Name
field-code = Code
field-km = Km
field-description = Description
field-odd = Odd trains run
field-side = Trains keep
field-control = Mode
field-rc = RC present
rc-always = yes, always
field-service = Service
field-closed = Closed
field-worked-from = Worked from
field-area = CTC area
field-branch = Branch
field-consigna = Consigna (local rule)
field-loops = Loops
field-odd-loops = Loops, odd side
field-even-loops = Loops, even side
field-crossovers = Crossovers
field-crossovers-toward = Crossovers toward {$station}
field-signal-places = Bring its signals within its room
field-tracks = Tracks
field-block = Block
field-ctc = CTC
field-kmh = Speed, km/h
field-kind = Kind
field-faces = For trains
field-protected = Protected
field-from-km = From km
field-to-km = To km
field-temporary = Temporary (LTV)
field-title = Title
field-briefing = Briefing
field-needs-whole = «{$field}» takes a whole number from {$least} to {$most}.
field-needs-time = «{$found}» is not a time. Write hours and minutes, as 08:05.
about-bau = single
about-bad = double
about-bab = banalised
about-blau = single
about-blad = double
about-blab = banalised
about-station-track = With no length of its own, a track has the {$length} m between the station's exit signals.
about-crossover = Without it, trains cannot change track that way at this end of the station.
about-gate = The exit signals of one end of a station stand abreast and move together. So do its entry signals.
about-title = An aim or a remark makes the scenario a lesson. Switch the language to write in the other one.

no-problems = No problems
simulate-this = Simulate this line
problem-count = {$errors ->
    [one] {$errors} error
   *[other] {$errors} errors
    } · {$warnings ->
    [one] {$warnings} warning
   *[other] {$warnings} warnings
    }
show-where = Click to see where.
fix = Fix → {$edit}
more-problems = And {$count} more, which will show as these are put right.

scenario = Scenario
tab-trains = Trains ({$count})
tab-orders = Faults and orders ({$count})
tab-title = Lesson
hide = Hide
add-one-train = + Train
add-service = + Repeating service
add-event = + Fault or order
no-trains-yet = No trains yet. Those added while simulating last for that run only.
no-events-yet = No faults or orders yet. Those given while simulating last for that run only.
column-kmh = km/h
column-metres = Length, m
column-stops = Stops
column-every = Every, min
column-count = Trains
column-time = Time
column-event = What happens
column-where = At, or between
stops-count = {$count} of {$all}
stops-all = Stop everywhere
stops-none = Stop nowhere

import-title = Import a station table
import-filter = Tables
import-pick = Choose a file…
import-paste = Paste (Ctrl+V)
import-how = Choose a CSV, xlsx, xls or ods file, drop one on the window, or copy the cells in your spreadsheet and paste them here. It needs a column of station names and one of kilometre points; tracks, block, CTC and speed describe the line to the next row.
import-check = Check what each column holds, and change it if it is wrong. Grey cells are not read.
import-sheet = Sheet
import-row = Row
import-column = Column {$number}
import-start-here = Click if the stations begin at this row.
import-more-rows = The table has {$count} rows, and only some are shown.
import-at-row = Row {$row}:
import-result = {$name}: {$stations ->
    [one] {$stations} station
   *[other] {$stations} stations
    }, {$km} km.
import-sort = Sort the rows by km
import-sort-hint = Tick it if the rows do not follow the line. Untick it if they do, and the km go back at a break.
import-line = Line to import
import-search = Find a number or a station
import-lines = {$count ->
        [0] No line matches
        [one] Choose the only line
       *[other] Choose among {$count} lines
    }
import-line-choice = {$line} · {$count ->
        [one] one row
       *[other] {$count} rows
    } · {$places}
import-choose-line = The table holds {$count} lines. Choose above which to import.
column-line = Line
column-line-name = Line's name
import-accept = Import this line
column-unused = not read
column-name = Name
column-code = Code
column-km = Km
column-tracks = Tracks
column-block = Block
column-ctc = CTC
column-speed = Speed
column-control = ML or MC
column-kind = Kind
deleted-with-it = Also gone: {$events ->
    [one] {$events} fault or order
   *[other] {$events} faults and orders
    }, {$halts ->
    [one] {$halts} halt
   *[other] {$halts} halts
    }. {$trains ->
    [0] No train is
    [one] One train is
   *[other] {$trains} trains are
    } cut short or removed. Ctrl+Z undoes it.
run-will-restart = The run, now at {$time}, will start again. Undo this change to carry on with it.
import-pick-columns = Or say what each column holds, in the list above it.
import-retype = You can retype that row's cells here, and press Enter. Your file is not changed.
about-bsl = lineside signals
about-bca = cab signalling
about-bt = telephone
about-bem = ask and grant
about-bem-toma = take
field-over-loop = Closed, by its loop
field-lit-board = Lit EC board
field-has-ml = Has ML
field-first-track = Starts on track
field-any-track = any
field-shunts = Shunts track circuits
field-signal = Signal
field-stations = Stations
field-end = End
column-more = More
edit-write-remark = Write a remark
edit-remove-remark = Remove a remark
edit-forget-past = Begin from the start
field-aim = Aim
lesson-begins = It opens at {$time}, with what had been done by then.
lesson-forget-past = Begin from the start
add-remark = + Remark
remark-new = Write the remark here.
no-remarks-yet = A remark appears in the side panel when its moment comes, and holds the clock.
column-when = When
column-which = Which
column-station = Station
column-remark = Remark
when-time = At a time
when-telefonema = After a telefonema
when-article = After a step under
when-leaves = A train leaves
when-arrives = A train arrives
when-mistake = First mistake
when-head-on = Head-on hazard
when-catching-up = Catching-up hazard
when-conflicting-move = Conflict on points
when-end = At the end
when-unprotected-contravia = Contravía unprotected
journal-dropped = After this change, what had happened no longer holds: your acts will be played again, and may come out otherwise. Undo the change to keep it.
changed-since-title = The file has changed
changed-since-text = Another window or program has saved this file since you opened it. If you replace it, those changes will be lost.
changed-since-replace = Replace it all the same
when-shared-canton = Two trains in one canton
tab-remarks = Remarks ({$count})
tool-break = Km break
tool-break-hint = Click where the km posts jump or start again, and type on the right the km that they go on from.
edit-add-break = Add a km break at km {$km}
field-km-before = Km before
field-km-after = Km after
field-keeps = A change keeps
break-keeps-distances = The distances
break-keeps-posted = The posted km
break-about-distances = Nothing moves: what lies beyond the break gets other km.
break-about-posted = What lies beyond the break keeps its km: this section's length changes.
break-go-to = Show the km break {$km}
field-km-skipped = The line has no km {$km}: a km break skips it.
cannot-skip-km = The break would skip the km of a station or of something else.
call-arrive = Arrival
call-depart = Departure
call-track-hint = The track that it is to call at, if that is free. Each click goes on to the next.
