# Reading a feed
feed-lacks-file = No es un horario GTFS completo: le falta {$file}.
feed-several = Contiene varios horarios GTFS. Descomprímalo y elija la carpeta de uno.
feed-unpacks-too-large = El horario ocupa más de {$most} MB sin comprimir, que es el máximo.
feed-damaged = El zip está dañado, incompleto o protegido con contraseña ({$cause}). Descárguelo de nuevo.
feed-row-runs-on = Esta fila no termina. Puede que falte cerrar unas comillas.
feed-too-many-rows = Tiene más de {$most} filas, que es el máximo.
feed-lacks-column = Falta la columna {$column}.
feed-bad-value = «{$found}» no es un valor válido de {$column}.
feed-repeated-id = El identificador «{$id}» ya figura en otra fila, con otros datos.
feed-no-dates = Su calendario no tiene ninguna fecha.
feed-needs-date = Indique el día con --date AAAA-MM-DD. El horario va del {$first} al {$last}.
feed-nothing-that-day = No circula nada el {$date}. El horario va del {$first} al {$last}.
feed-undated = {$count ->
    [one] Se omite un viaje que no figura en el calendario.
   *[other] Se omiten {$count} viajes que no figuran en el calendario.
 }
feed-orphan-rows = Filas de stop_times.txt omitidas porque su viaje no está en trips.txt: {$count}. La primera es la {$row}.

# Reading a table
feed-not-a-timetable = No se reconoce ningún horario. Ponga una fila por parada, con las columnas Tren, Estación, Llegada y Salida; o una columna Estación y otra por cada tren, con su número encima.
feed-in-sheet = (Hoja «{$sheet}».)
feed-sheet-too-large = La hoja tiene más de {$most} columnas, o demasiadas celdas. Repártala en varias hojas.
feed-bad-time = «{$found}» no es una hora. Escríbala como 8:05 o 08:05:30.
feed-time-goes-back = La hora del tren {$train} en {$stop} es anterior a la que la precede. Corríjala, o ponga las filas en el orden del recorrido.
feed-two-columns = Las columnas «{$first}» y «{$second}» parecen dar el mismo dato. Quite una, o cambie su título.
feed-extra-cell = La fila tiene más celdas que títulos: sobra «{$found}». Escriba las horas con dos puntos, como 8:05.
feed-no-place = La fila tiene horas, pero no dice de qué estación.
feed-no-train = La fila no dice de qué tren es.
feed-unread-columns = Columnas que no se leen: {$names}.
feed-unread-rows = Filas sin horas, que no se leen: {$names}.
feed-mixed-days = Hay trenes de días distintos. Quite los que no circulen el que le interesa. Sus días: {$days}.
feed-unread-sheets = Hojas en las que no se reconoce un horario: {$names}.
feed-several-sheets = Se toman como un solo día las hojas {$names}.
feed-old-encoding = El texto se ha leído como {$encoding}. Compruebe los acentos.
feed-date-unused = Una tabla no tiene calendario: se toman todos sus trenes, sea cual sea la fecha.

# Why trains are left out. A list of them follows each
feed-out-not-a-train = No son trenes, sino autobuses u otro medio
feed-out-bad-row = La fila {$row} de stop_times.txt tiene «{$found}» en {$column}, que no es válido
feed-out-time-goes-back = Su hora en {$stop} es anterior a la que la precede
feed-out-no-times = No tienen ninguna hora
feed-out-no-call = No paran en ningún punto de la línea
feed-out-one-call = En esta línea solo paran en {$stop}, y no consta que la recorran
feed-out-no-run = No van por la línea entre dos paradas con hora
feed-out-no-station-beyond = Empiezan o terminan en un apeadero sin ninguna estación abierta más allá
feed-out-unwanted = Se ha pedido omitirlos

# What is assumed of trains. A list of them follows each
feed-note-detour = Van de {$from} a {$to} por otra línea, y ese tramo se omite
feed-note-reverses = Invierten la marcha en {$stop}, y son un tren en cada sentido
feed-note-call-left-out = Se omite su parada en {$stop}, que no se ha encontrado en la línea
feed-note-joins = Vienen de fuera, y se supone que entran en la línea por {$station}, a una hora estimada
feed-note-leaves = Siguen más allá, y se supone que dejan la línea en {$station}
feed-note-shortened = Se les dan {$metres} m de longitud, para que quepan en las estaciones
feed-note-too-fast = Su horario pide más velocidad de la que admite la línea; llegarán tarde, y quizá vayan por otra
feed-note-parity = Conservan su número, aunque su paridad no es la de su sentido en esta línea
feed-note-coupled = Circula acoplado con {$others}, y son un solo tren
feed-note-repeated = Números que lleva más de un tren

# The day as a whole
feed-too-many-trains = La línea tendría más de {$most} trenes, que es el máximo.
feed-merged = Varios viajes son un mismo tren: {$trips} viajes quedan en {$count}.
feed-elsewhere = {$count ->
    [one] Otro viaje de ese día no para en la línea.
   *[other] Otros {$count} viajes de ese día no paran en la línea.
 }
feed-unnumbered = {$count ->
    [one] Un tren no tiene número publicado, y se le da uno.
   *[other] {$count} trenes no tienen número publicado, y se numeran por orden de salida.
 }
feed-unserved = Puntos de la línea sin ninguna parada en este horario: {$names}.
feed-no-trains = Ningún tren de este horario recorre la línea. Compruebe el día, y los códigos y nombres de las estaciones.

# The command line
feed-left-out = Omitidos. {$reason}
feed-doubt = DUDA: ¿es {$stop} lo mismo que {$places}? Sus paradas se han omitido. Si lo es, añada --match "{$code}={$place}"; si no, --match "{$code}=".
feed-no-such-stop = --match: el horario no tiene una parada «{$stop}», o tiene varias. Indique su código.
feed-no-such-place = --match: la línea no tiene un punto «{$place}», o tiene varios. Indique su código.
feed-no-such-train = --without: no se importa ningún tren {$train}.
feed-line-only = De {$path} solo se toma la línea, sin sus trenes ni sus sucesos.
feed-written = {$count ->
    [one] Se ha escrito {$path}, con un tren.
   *[other] Se ha escrito {$path}, con {$count} trenes.
 }

# The window
feed-import = Importar un horario…
feed-filter = Horarios GTFS y tablas
feed-needs-line = Un horario se importa sobre una línea. Abra una, o importe antes su tabla de estaciones.
feed-how = Elija o arrastre aquí el horario de {$line}: un zip GTFS, como los que publican Renfe y FGC, o una hoja de cálculo con una fila por parada o una columna por tren. También puede pegar sus celdas.
feed-reading = Leyendo el horario…
feed-date = Día
feed-day-before = Día anterior
feed-day-after = Día siguiente
feed-weekday = {$day ->
    [1] lunes
    [2] martes
    [3] miércoles
    [4] jueves
    [5] viernes
    [6] sábado
   *[7] domingo
 }
feed-date-form = Escriba día/mes/año.
feed-span = El horario va del {$first} al {$last}.
feed-all-sheets = Todas
feed-extend = Prolongar los trenes hasta donde entran y salen de la línea
feed-extend-hint = Un tren que viene de fuera o sigue más allá circula desde o hasta la bifurcación o el extremo más próximo. Sin marcar, solo circula entre su primera y su última parada en la línea.
feed-keep = {$count ->
    [one] Conservar el tren que ya hay
   *[other] Conservar los {$count} trenes que ya hay
 }
feed-result = {$count ->
    [one] Se importará un tren.
   *[other] Se importarán {$count} trenes.
 }
feed-doubts = {$count ->
    [one] Hay una parada dudosa: si no dice cuál es, los trenes no pararán en ella.
   *[other] Hay {$count} paradas dudosas: si no dice cuáles son, los trenes no pararán en ellas.
 }
feed-page-trains = Trenes ({$count})
feed-page-stops = Paradas ({$count})
feed-page-notes = Omitidos ({$count}) y notas ({$notes})
feed-take-train = Importar el tren {$train}
feed-calls = {$count ->
    [0] sin paradas
    [one] una parada
   *[other] {$count} paradas
 }
feed-place-of = Punto de la línea para {$stop}
feed-off-line = No está en la línea
feed-unsettled = Sin decidir
feed-by-code = por su código
feed-by-name = por su nombre
feed-by-user = según usted
feed-is-it = Es {$place}
feed-is-not = No lo es
feed-left-out-title = Trenes omitidos
feed-notes = Notas
feed-accept = Importar estos trenes
feed-imported = {$count ->
    [one] El horario tiene ahora un tren. Pulse Simular para verlo circular.
   *[other] El horario tiene ahora {$count} trenes. Pulse Simular para verlos circular.
 }
feed-undo-name = Importar el horario
