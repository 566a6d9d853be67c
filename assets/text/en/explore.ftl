screen-explore = Explore
explore-about = The explorer tries every ordering of this scenario's trains, steps, faults and orders, whatever their times. It finds the fewest mistakes that end in a hazard. Set the question on the right, and search.
explore-orders = Faults and orders, each at any moment
explore-orders-hint = They are the scenario's, and those that you have given in Simulate. With none, it explores normal working.
explore-question = The question
explore-most = Mistakes, at most
explore-trains = Trains
explore-needs-trains = It needs at least one train. Add trains in Edit line or in Simulate.
explore-more = More
explore-waive = Switch one rule off
explore-waive-none = None
explore-reduction = Orderings left out
explore-memory = Memory limit
explore-search = Search
explore-save = Save the report as HTML…
explore-report = Hazard exploration
explore-progress = {$states} situations so far. Trying orderings with {$mistakes ->
    [0] no mistakes
    [one] one mistake
   *[other] {$mistakes} mistakes
    }.
explore-failed = The search stopped unexpectedly, with no result.
explore-findings = Findings
explore-assumptions = Bounds and assumptions
explore-stale = The question has changed since this search.
explore-complete = The search is complete: {$states ->
    [one] {$states} situation
   *[other] {$states} situations
    }, with at most {$mistakes ->
    [one] one mistake
   *[other] {$mistakes} mistakes
    } in each ordering.
explore-out-of-memory = Incomplete: it reached its limit of {$megabytes} MB after {$states ->
    [one] {$states} situation
   *[other] {$states} situations
    }. Try fewer trains or mistakes.
explore-cancelled = Incomplete: it was cancelled after {$states ->
    [one] {$states} situation
   *[other] {$states} situations
    }.
explore-too-many-trains = Incomplete: a search takes {$most} trains at most.
explore-complete-below = It is complete for orderings with {$mistakes ->
    [0] no mistakes
    [one] one mistake at most
   *[other] {$mistakes} mistakes at most
    }.
explore-clean = No hazard between trains, within the stated assumptions, and they do reach their destinations.
explore-proves-nothing = It came upon no hazard, but that proves nothing.
explore-found = There {$found ->
    [one] is one way
   *[other] are {$found} ways
    } to a hazard ({$single ->
    [0] none
   *[other] {$single}
    } with a single mistake).
explore-never-arrive = In no lawful ordering do all the trains arrive.
explore-with-none = With no mistake by anybody
explore-with-one = Single points of failure
explore-with-two = Two mistakes together
explore-with-three = Three mistakes together
explore-dead-ends = Lawful, but stuck
explore-dead-end = Dead end
explore-dead-end-about = No rule is broken, yet the lawful steps cannot bring every train in from here.
explore-no-mistake = no mistake is needed
explore-hazard = Hazard, and the mistakes that cause it
explore-barriers = Barriers that should have caught it
explore-barrier = Barrier: {$rule}
explore-mistaken = Wrong step ({$rules}): {$step}
explore-replay = Replay
explore-back = ← Back to the findings
trace-about = One ordering of events. Its times are made up: trains wait wherever the ordering needs them to.
trace-take-over = Take over from here
trace-take-over-help = The guide and the automatic staff go on from this moment.
kind-head-on = Head-on
kind-catching-up = Catching up
kind-conflicting-move = Conflicting move
kind-unprotected-contravia = Contravía unprotected
lapse-sent-without-grant = Sent without the grant
lapse-granted-occupied = Occupied canton granted
lapse-sent-into-occupied = Sent into an occupied canton
lapse-early-arrival = Early arrival notice
lapse-incomplete-arrival = Arrival notice for an incomplete train
lapse-wrong-last-train = Wrong last train at establishment
lapse-established-too-soon = Established with a train inside or let in
lapse-missing-notice = Missing notice
lapse-unchecked-route = Route neither set nor checked
lapse-rebase-into-occupied = Rebase into an occupied canton
lapse-rebase-unchecked = Rebase without its conditions
lapse-restored-too-soon = Restored too early
lapse-real-signal-ignored = Real signal taken for nonexistent
lapse-passed-at-stop = Signal passed at stop, with no notice
meaning-sent-without-grant = A train leaves with no grant or entry in the CTC's book, or without its token or its radio authorisation.
meaning-granted-occupied = An RC grants a canton that the book has as taken. The CTC, being one person, also sends the train.
meaning-sent-into-occupied = An RC has the grant, and sends the train although the book has another in the canton.
meaning-early-arrival = The arrival is reported while the train is still on the line.
meaning-incomplete-arrival = The arrival is reported although the train has left vehicles behind. The scenario has to split a train.
meaning-wrong-last-train = The establishing telefonema names a train that has already arrived, and is taken on trust.
meaning-established-too-soon = An RC agrees, or the CTC takes the stretch for free, before the last train is in.
meaning-missing-notice = The driver gets the order to go with no L4.17 or L4.32.
meaning-unchecked-route = A train is let go with no route set: over the points as they were left, and with no interlocking to shut others out.
meaning-rebase-into-occupied = A train is authorised past the exit signal while another is in the section, or has been let in.
meaning-rebase-unchecked = A rebase onto a free section, without the consent or check that it needs, or where only BT is allowed.
meaning-restored-too-soon = The block is restored with a train in the book that should have arrived first. Between stations, both RCs have to make this mistake.
meaning-real-signal-ignored = A driver who holds a notice passes a signal at stop that still counts.
meaning-passed-at-stop = A driver with no notice passes a signal at stop. It defeats any block, so it is off unless you tick it.
reduction-by-hop = Hop by hop
reduction-running = Plain running only
reduction-none = No reduction
assume-bounds = Trains: {$trains}. Faults and orders: {$orders}. Memory limit: about {$megabytes} MB.
assume-mistakes = One ordering has at most {$mistakes ->
    [one] one mistake
   *[other] {$mistakes} mistakes
    }. Only these are tried: {$tried}.
assume-waived = This rule is switched off: {$rule} {$citation}
assume-order = Clock times are ignored. Trains start in any order. Faults and orders are given in their sequence, each at any moment. One that has to wait holds back no later one.
assume-staff = Each RC takes the guide's next step for each task, on the track that the guide would pick, at any moment. No train that the rules let go is held back. Other lawful detours are not tried, and equipment fails only as the scenario says.
assume-trains = A train may be slow anywhere, stops in time at a signal unless a chosen mistake says otherwise, and is on no more than two pieces of track at once. Its driver does not notice being routed onto a wrong track.
assume-hazards = A hazard is two trains opposed in one section, on one piece of track or on the same points, or a signal cleared against a contravía train, at any speed; an ordering ends there. Two trains in a canton that is meant for one are a hazard too, and the ordering goes on. Following another train on sight is none. One train alone can enter a closed track, derail, foul points, or meet an obstruction, a shunt or an open crossing. A warning by radio comes in time, unless its lateness is one of the mistakes.
assume-by-hop = Each hop is searched in turn with its two stations, while elsewhere trains run as soon as they may and nobody errs. Plain running and paperwork are not interleaved. These reductions are tested against the full search on small cases, and not proved.
assume-running = Plain running and paperwork are not interleaved. This is tested against the full search on small cases, and not proved.
assume-none = Every step is interleaved with every other.
sweep = Sweep
sweep-start = Sweep ML and MC
sweep-about = The sweep tries every way of having the stations of the BT or BTV in ML, in MC or closed. For each it shows who is in charge, the cantons, the nonexistent signals and the single points of failure.
sweep-no-procedure = The scenario orders no BT or BTV.
sweep-too-long = Its first BT or BTV has more than {$most} stations.
sweep-impossible = It cannot be swept. {$cause}
sweep-note = {$rows ->
    [one] One combination
   *[other] {$rows} combinations
    }, with {$impossible ->
    [0] none
    [one] one
   *[other] {$impossible}
    } left out: MC needs a CTC, and a station cannot be closed where a train begins or ends or the line changes. The signals are those that the scenario's trains meet.
sweep-left-out = {$count ->
    [one] One was
   *[other] {$count} were
    } not tried, because it was cancelled.
sweep-stations = Stations
sweep-in-charge = In charge
sweep-cantons = Cantons
sweep-nonexistent = Nonexistent signals
sweep-single = Single points of failure
sweep-closed = {$station} closed
sweep-refused = Refused: {$citation}
sweep-incomplete = (incomplete search)
sweep-stranded = (not all trains can arrive)
explore-complete-lawful = The search is complete: {$states ->
    [one] {$states} situation
   *[other] {$states} situations
    }. No mistake was tried.
explore-one-train = The train arrives, but one train has nothing to run into. Add another.
explore-has-dead-end = There is also a dead end.
explore-never-made = These mistakes had no chance to occur: {$mistakes}.
explore-waived = {$citation} switched off
explore-verdict-waived = {$citation} is switched off.
explore-steps = {$count ->
    [one] The one step
   *[other] All {$count} steps
    }
explore-found-with-none = A hazard can come about with no mistake at all.
explore-how-with-none = No step breaks a rule. It is enough for a train to be slow, or to stand, where the replay has it do so.
kind-shared-canton = Two trains in one canton
explore-made-none = Nothing has been tried: none of the mistakes asked for could occur in this scenario.
lapse-overran-signal = Failing to brake for a signal at stop
lapse-too-fast-on-sight = Too fast on sight
lapse-too-fast-over-points = Too fast over points
lapse-started-unbidden = Starting with no order to go
lapse-set-back-unasked = Setting back unasked
lapse-released-route = Route released with no word to the driver
lapse-misrouted = Track too short
lapse-unchecked-points = Rebase with the points unchecked
lapse-left-unsecured = Vehicles left unsecured
lapse-shunt-overran = Shunt beyond its limit
lapse-unproved-signal = Signal not proved
lapse-late-warning = Late warning by radio
meaning-overran-signal = A driver comes up to a signal at stop at speed. With ASFA the train stops on the points, or a little beyond them.
meaning-too-fast-on-sight = A driver on sight runs too fast to stop short of the train ahead.
meaning-too-fast-over-points = A driver takes points that lead off the straight at far more than their speed.
meaning-started-unbidden = A driver starts with no order to go, or on one that has lapsed.
meaning-set-back-unasked = A driver who stands on the open line sets back on his own initiative.
meaning-released-route = The RC takes a train to be elsewhere, or not about to move, and releases its route. The driver goes on.
meaning-misrouted = The RC routes a train to stand on a track that is too short for it.
meaning-unchecked-points = The RC authorises a rebase over points that are not detected, and nobody checks them.
meaning-left-unsecured = Vehicles roll out of a station onto the open line.
meaning-shunt-overran = A shunt that was to keep inside the protected zone goes past the entry signal.
meaning-unproved-signal = A signal that has not been proved shows vía libre with its canton occupied.
meaning-late-warning = The warning of an obstruction or a failed crossing does not reach in time a train that has left. Unless this is ticked, it is taken always to do so.
