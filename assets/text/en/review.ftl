screen-review = Review
review-findings = Findings
review-card = Contingency card
review-capacity = Capacity
review-staffing = Staffing
review-compare = Compare
review-dossier = Line review
review-save = Save the dossier as HTML…
review-every-card = With a card for every section
review-busy = Working it out…
review-failed = This could not be worked out.
review-tally = {$errors ->
    [one] {$errors} error
   *[other] {$errors} errors
    }, {$warnings ->
    [one] {$warnings} warning
   *[other] {$warnings} warnings
    } and {$notes ->
    [one] {$notes} note
   *[other] {$notes} notes
    }.
review-errors-first = The rest of the review needs a line with no errors.
review-no-hop = The line needs two open stations.
review-finding = Finding
review-rule = Rule
review-in-editor = Show in the editor
review-failure = The failure
review-failure-hint = For the card and the staffing. Or click a section on the schematic; Shift extends it.
review-from = From
review-to = To
review-trouble = What fails
review-rcs = RCs available
review-no-station = The line has no station with the code «{$code}».
review-same-station = --between takes the codes of two different stations, as in A,B.
review-needs-html = A review is written as HTML.
review-every-failure = Every section's failures
review-every-failure-note = The last two columns are the signals that are nonexistent for a train each way.
basis = Assumptions
basis-speed = Fastest train, km/h
basis-length = Longest train, m
basis-telefonema = A telefonema, s
basis-long-canton = Long canton, km
basis-traffic = Trains an hour, each way
basis-summary = It assumes trains of {$speed} km/h and {$length} m, and {$seconds} s for each telefonema.
severity-error = Error
severity-warning = Warning
severity-note = Note
group-problem = Problems in the line as drawn
group-unprotected-points = Open-line points without protection
group-short-advance = Advance signals within the braking distance
group-short-canton = Cantons shorter than the braking distance
group-no-exit-signal = Departures with no exit signal
group-no-contravia-signal = No signal for a contravía arrival
group-cannot-begin-btv = No crossover to begin a BTV or single-line working
group-cannot-end-btv = No crossover to end a BTV or single-line working
group-short-loops = Station tracks shorter than the trains
group-no-consigna = Junctions with no consigna
group-long-canton = Very long cantons under BT
group-long-ctc-canton = Very long cantons under the CTC's BT
why-unprotected-points = Under BT or BTV, every train has to stop before such points and check them.
why-short-advance = A driver who is first warned there cannot stop at the entry signal. Braking is taken as 0.4 m/s², after 6 s, on the level.
why-short-canton = A driver who finds anuncio de parada cannot stop at the next signal. Braking is taken as 0.4 m/s², after 6 s, on the level.
why-no-exit-signal = No signal checks the route or the canton for such a train, so its safety rests on the RC alone.
why-no-contravia-signal = Each contravía train has to stop before the first points and wait for authority by radio.
why-cannot-begin-btv = For a closure beside that station, trains have to change track at one farther back.
why-cannot-end-btv = For a closure beside that station, trains have to stay on the other track as far as one farther on.
why-short-loops = The longest train does not fit between the exit signals, so it cannot cross or be overtaken there.
why-no-consigna = How a junction takes part in a BT is left to its local consigna, and none is recorded.
why-long-canton = Under BT one train at a time holds the whole canton. The length that counts as very long is a setting, and no rule's.
why-long-ctc-canton = If the block fails all along such a stretch, the CTC works it as one canton until stations are staffed.
concern-assumed = {$why} These signals stand at standard positions, so only the line's worst is given. Enter the real ones to be sure.
concern-short-advance = {$span}: {$signal} is {$room} m before the entry. From {$speed} km/h a train needs {$needed} m; there is room for {$fits} km/h.
concern-short-canton = {$span}: the canton after {$signal} is {$room} m long. From {$speed} km/h a train needs {$needed} m; there is room for {$fits} km/h.
concern-worst-of = {$text} It is the worst of {$count}.
concern-no-exit-signal = Trains may leave track {$track} of {$station} toward {$next}, and it has no exit signal.
concern-no-contravia-signal = A contravía train from {$next} on track {$track} meets neither an entry nor a retroceso signal at {$station}.
concern-cannot-begin-btv = At {$station}, a train bound for {$next} cannot cross to the other track.
concern-cannot-end-btv = At {$station}, a train from {$next} on the other track cannot cross back to its own.
concern-short-loops = The tracks of {$station} hold {$room} m, and the longest train is {$length} m.
concern-no-consigna = The junction at {$station} has no consigna.
concern-long-canton = {$span} is one canton of {$length} km.
concern-long-ctc-canton = Under the CTC, {$span} would be one canton of {$length} km.
trouble-block = The block fails
trouble-block-on = The block fails on track {$track}
trouble-closed = Track {$track} is closed
card-regime = {$regime} on track {$tracks}
card-no-regime = No BT or BTV
card-applies = What applies
card-refused = Refused. {$order}. {$cause}
card-in-charge = In charge: {$parties}.
card-cantons = Cantons: {$cantons}.
card-toward = Toward {$station}
card-train = A train · {$toward}
card-none = none
card-no-way = no train gets through
card-stuck = No train gets through this way.
card-runs = {$span} on track {$track}, under {$regime}.
card-runs-contravia = {$span} contravía on track {$track}, under {$regime}.
card-notice = Notice {$code}: {$text}
card-for-driver = For the driver
card-signals = Signals, as met
card-phase = Phase
card-example = Train numbers, station tracks and times are an example's. The exit signal of any other station track is treated like the one named.
working-normal = Normal
working-bt-ctc = BT under the CTC
working-bt-staffed = BT, stations staffed
working-btv = BTV or one track closed
capacity-section = Section
capacity-flow = {$trains}/h · {$headway} min
capacity-bottleneck = {$way}: the bottleneck is {$span}, with {$flow}.
capacity-axis = Trains an hour, both ways together
capacity-ringed = ringed: the bottleneck
capacity-method = Each cell gives trains an hour, both ways together, and the minimum headway on one track. Only that section is affected. Trains start from a stand and stop at the next station, with no timetable margin. On one track they take turns, between the nearest stations where they can cross; sent in flights, more may pass. A dash is a way of working that is not possible there.
staffing-nobody = Nobody is sent
staffing-send = With the block failed over {$span}, staff {$stations}. {$rcs ->
    [one] One RC is
   *[other] {$rcs} RCs are
    } available.
staffing-all-staffed = Every station of {$span} already has an RC.
staffing-no-gain = With the block failed over {$span}, {$rcs ->
    [0] there is no RC to send
    [one] a single RC would gain nothing
   *[other] so few RCs ({$rcs}) gain nothing
    }.
staffing-no-traffic = With the block failed over {$span}, trains cannot get through both ways.
staffing-impossible = Pick a stretch between open stations, with {$most} stations at most.
staffing-by-ctc = {$span} (CTC)
staffing-rcs = RCs
staffing-where = Sent to
staffing-delay = Mean delay
staffing-method = The block fails on every track. Capacity is that of the slowest canton. The delay is that of one hour's trains, {$trains} each way, against normal working; choices differ little in it until trains queue. An RC who is sent to a closed station opens it. The best choices by length of canton are simulated.
compare-about = See what has changed since another version of this line, and what that does to its findings and capacity.
compare-with-file = Compare with a file…
compare-with-saved = Compare with the line before my changes
compare-saved = the line before the changes
compare-with = Before: {$name}. After: this line.
compare-same = The two lines are the same.
compare-summary = {$changes ->
    [one] {$changes} change
   *[other] {$changes} changes
    }. {$gained ->
    [0] No finding is
    [one] One finding is
   *[other] {$gained} findings are
    } new, and {$lost ->
    [0] none has
    [one] one has
   *[other] {$lost} have
    } gone.
compare-changes = What changed
compare-gained = New findings
compare-lost = Findings gone
compare-unchanged = Nothing.
compare-where = Where
compare-what = What
compare-before = Before
compare-after = After
compare-severity = Severity
compare-bottleneck = Bottleneck
compare-added = added
compare-removed = removed
compare-yes = yes
compare-no = no
compare-permanent = permanent
compare-line = The line
compare-rising = toward rising km
compare-falling = toward falling km
compare-on-left = Trains keep left
compare-high-end = higher-km end
compare-low-end = lower-km end
compare-ends = Distance to exit and entry signals, {$side}
compare-exit = Exit signal of track {$track}, {$side}
compare-entry = Entry from track {$track}, {$side}
compare-points = Open-line points, km
compare-signal = Signal {$signal}, track {$track} toward {$station}
review-cards = Contingency cards
card-drawn = Drawn for a train:
compare-file = {$name}
card-regime-on-several = {$regime} on tracks {$tracks}
trouble-any-closed = A track is closed
card-steps = Steps and telefonemas, in order
card-step = Step
card-extend = A crossover is missing at an end. The nearest stretch that has them is {$span}.
card-own-bt = Its own BT goes on
card-by-signals = No BTV: another track, on signals
card-speed = At most {$speed} km/h under the notice. {$asfa}.
staffing-both-ends = The CTC can hand its BT over only if both ends of its stretch have an RC: what it kept would otherwise have an end in ML.
group-no-loop = Stations where trains cannot cross
why-no-loop = On single track, opposed trains have to take turns over the sections on both sides together.
concern-no-loop = {$station} has only one track.
review-delays = Delays
delay-on-time = on time
delay-late = {$minutes} min late
delay-ended = Train {$train} ({$from} – {$to}) ended {$minutes} min late.
delay-under-way = Train {$train} ({$from} – {$to}) has not arrived, and is {$minutes} min late.
delay-summary = Late trains: {$late} of {$trains}, by {$minutes} min in all.
graph-planned = Dotted: the timetable. Solid: as the trains ran.
graph-planned-train = {$train} (timetable)
delays-failure = The block fails on {$span} from {$from} to {$until}: {$cost}
delays-cost = {$trains ->
    [0] no train delayed
    [1] 1 train delayed, by {$minutes} min
   *[other] {$trains} trains delayed, by {$minutes} min in all
    }
delays-stranded = trains that never arrive: {$trains}
delays-refused = the rules refuse a BT there, so trains wait for the repair
delays-trains = The most delayed, in minutes: {$trains}.
delays-saves = {$minutes ->
    [0] saves nothing
   *[other] saves {$minutes} min
    }
delays-costs-more = costs {$minutes} min more
delays-column-cost = Delay
delays-column-saving = Against sending nobody
delays-already-late = Trains that are late even with no failure: {$trains}, by up to {$minutes} min. Only what the failure adds is counted.
delays-unworkable = Do not rely on these figures: even with no failure, most trains are {$minutes} min late or more. Enter the line's real signals, tracks and speeds first.
delays-already-stranded = Trains that do not arrive even with no failure, and are not counted: {$trains}.
delays-method = Each cell plays the timetable's {$trains} trains with the block failed on every track of the section from that hour, BT ordered at once, and any RCs who are sent already there. It counts the most delay that each train gains at any timed call, if that is a minute or more, even if it makes it up later. The scenario's own faults are left out. For each number of RCs you get the best of the choices with the shortest cantons; not all are tried.
delays-no-trains = Delays need trains. Import a timetable from the File menu, or add trains in the editor.
delays-bad-trains = A train of the scenario has an error. Put it right in the editor to work out the delays.
delays-progress = Failures played: {$done} of {$all}
delays-legend = Minutes of delay that a failure of {$minutes} min causes, by section and by the hour at which it begins.
delays-minutes-failed = The failure lasts, min
delays-hint = Click a cell of the map. To fail a longer stretch at that hour, choose its ends here.
