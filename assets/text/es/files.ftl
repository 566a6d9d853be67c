file-unreadable = No se puede leer el archivo: {$cause}
file-missing = Ese archivo no existe.
file-is-folder = Es una carpeta, no un archivo.
file-too-large = El archivo ocupa más de {$most} MB.
file-not-text = No es un archivo de texto. Las líneas y los escenarios son archivos .contravia o .toml.
file-syntax = No se entiende «{$row}» en formato TOML. Cada línea tiene la forma «clave = valor»; los textos van entre comillas y los decimales llevan punto.
file-typographic = «{$row}» contiene un espacio de no separación o comillas tipográficas. Use espacios normales y comillas rectas.
file-bad-format = Escriba format = {$known}, sin comillas.
file-newer-format = El archivo tiene el formato {$found}, y esta versión de Contravía solo lee hasta el {$known}.
file-not-a-scenario = Esto es una línea, y aquí hace falta un escenario.
file-not-a-line = Esto es un escenario, y aquí hace falta una línea.
file-line-of-scenario = No se puede leer la línea de este escenario, {$path}.
key-missing = Falta la clave «{$key}».
key-unknown = Clave desconocida «{$key}». ¿Quería decir «{$nearest}»? Claves admitidas aquí: {$known}.
key-not-for-event = «{$key}» no se puede usar con «{$event}».
value-not-text = «{$key}» debe ser un texto entre comillas y no puede estar vacío.
value-not-flag = «{$key}» debe ser true o false, sin comillas.
value-not-number = «{$key}» debe ser un número entre {$least} y {$most}, sin comillas.
value-not-whole = «{$key}» debe ser un número entero entre {$least} y {$most}, sin comillas.
value-not-list = «{$key}» debe ser una lista entre corchetes.
value-not-tables = Escriba cada «{$key}» bajo su propio encabezado [[{$key}]].
value-not-time = «{$key}» debe ser una hora como "08:05" o "08:05:30", no «{$found}».
value-not-choice = «{$key}» no puede ser «{$found}». Valores admitidos: {$choices}.
too-many = Hay más de {$most} entradas «{$key}».
station-too-few = Una línea necesita al menos dos entradas [[station]].
station-code-taken = El código «{$code}» ya está en uso.
station-unknown = Ninguna estación tiene el código «{$code}». ¿Quería decir «{$nearest}»?
section-not-neighbours = {$from} y {$to} no son contiguas. Una [[section]] une dos estaciones consecutivas.
section-repeated = El trayecto {$from} – {$to} aparece dos veces.
event-needs-two-stations = «between» debe nombrar dos estaciones distintas, como en ["A", "C"].

cli-check-summary = {$name}: {$stations ->
    [one] {$stations} estación
   *[other] {$stations} estaciones
    }; {$findings ->
    [0] ningún hallazgo
    [one] {$findings} hallazgo
   *[other] {$findings} hallazgos
    }.
cli-arrived = El tren {$train} llegó a {$station} a las {$time}.
cli-stranded = El tren {$train} no puede continuar. {$cause}
cli-no-display = Contravía no puede abrir su ventana: no hay pantalla gráfica. Inícielo desde un escritorio, o use «contravia run» o «contravia check», que no la necesitan.
cli-no-window = Contravía no puede abrir su ventana. Suele deberse a que falta el controlador gráfico, sobre todo en escritorios remotos y máquinas virtuales. Mensaje del sistema: {$cause}
event-refused = No permitido. {$order}. {$cause}
event-regime = {$regime} en vigor: {$extent}
event-nominal = Vuelve a regir el bloqueo nominal: {$extent}
value-not-pair = «{$key}» debe ser una lista de dos números.
limit-backward = En una limitación, «to» debe ser un km mayor que «from».
station-no-such-crossover = {$station} no puede tener este escape. Ha de unir vías generales contiguas y llevar a una vía que continúe.
station-no-such-signal = {$station} no admite esa señal en la vía {$track} en ese sentido. Las de salida se indican con el número de su vía de estación, y las de entrada, con la vía general, de I a IV.
station-signal-repeated = Esta señal de {$station} aparece dos veces.
file-read-only = El archivo o su carpeta son de solo lectura, o no tiene permiso para escribir ahí.
file-no-folder = Esa carpeta no existe.
file-disk-full = El disco está lleno.
file-unwritable = No se puede escribir el archivo: {$cause}

import-not-a-table = No es una tabla de texto ni un libro xlsx, xls u ods que se pueda leer: quizá está dañado o tiene contraseña. Guárdelo desde la hoja de cálculo como xlsx o CSV.
import-which-sheet = Indique con --sheet qué hoja importar. El libro tiene: {$sheets}.
import-column-twice = Las columnas «{$first}» y «{$second}» significan lo mismo. Deje solo una.
import-no-names = No se sabe qué columna tiene los nombres de las estaciones. Su cabecera puede ser «estación», «dependencia» o «name».
import-no-kms = No se sabe qué columna tiene los puntos kilométricos. Su cabecera puede ser «PK» o «km».
import-no-name = A esta fila le falta el nombre de la estación.
import-no-km = A esta fila le falta el km.
import-no-block = Esta fila no indica el bloqueo de su trayecto.
import-no-tracks = Esta fila no indica las vías de su trayecto.
import-no-ctc = Esta fila no dice si hay CTC, aunque otras dicen «no».
import-extra-cells = Esta fila tiene más celdas que la cabecera. Quizá una coma decimal ha partido un número: póngalo entre comillas o separe las columnas con «;».
import-too-few = La tabla necesita al menos dos estaciones.
import-too-many = La tabla tiene más de {$most} estaciones.
import-km-ambiguous = En «{$found}» el signo puede separar decimales o miles, porque otras filas usan el otro signo. Use un solo signo decimal en toda la tabla.
import-km-too-close = El km {$found} está a menos de 0,1 km del de la fila anterior, que es el {$before}.
import-km-out-of-order = El km {$found} rompe el orden tras el {$before}. Si es una errata, corríjala. Si hay un salto de PK, escriba los dos km de la estación en que ocurre, como en «131,2 = 0». Si las filas no siguen la línea, marque «Ordenar las filas por PK» (--sort).
import-changes-at-halt = Las vías, el bloqueo, el CTC o la velocidad cambian en esta fila, que no es una estación, y solo pueden cambiar en una estación.
import-block-vague = «{$found}» puede ser más de un bloqueo. Escríbalo completo: BAU, BAD, BAB, BLAU, BLAD o BLAB.
import-block-tracks = El {$block} no es válido en un trayecto de {$tracks ->
    [one] una vía
   *[other] {$tracks} vías
    }.
import-ctc-disagrees = La columna del CTC contradice «{$found}».
import-row-left-out = La fila {$row} («{$text}») no tiene km y se omite como nota al pie.
import-end-is-station = La fila {$row} ({$name}) está en un extremo de la línea, y pasa a ser estación.
import-check-branch = La tabla no dice hacia dónde sale el ramal en {$station}: compruébelo en el editor.
import-looks-back = La primera fila no tiene datos de trayecto y la última sí, así que se entiende que cada fila describe el trayecto que llega a su estación.
import-no-blocks = La tabla no indica el bloqueo. Se asigna BAD en vía doble, BAU en vía única y BAB en vía múltiple; si tampoco indica las vías, BAD en toda la línea. Compruébelo en el editor.
import-unpacks-too-large = El libro ocupa más de {$most} MB una vez descomprimido. Copie la tabla a un libro nuevo.
import-too-many-cells = La tabla tiene más de {$most} celdas. Copie a otra hoja las filas de su línea.
import-which-line = La tabla contiene {$count} líneas. Indique con --line cuál importar: {$lines}.
import-unknown-line = La tabla no tiene la línea «{$wanted}». Tiene: {$lines}.
import-no-lines = Ninguna columna dice de qué línea es cada fila. Su cabecera puede ser «línea»; si solo hay una línea, quite --line.
import-no-line = Esta fila no dice de qué línea es, aunque otras sí.
import-formula = La fórmula «{$found}» no tiene guardado su resultado. Abra el archivo en la hoja de cálculo y vuelva a guardarlo, o escriba el valor.
import-formula-failed = Una fórmula de esta fila da el error {$found}. Corríjala o escriba el valor.
import-date = La hoja de cálculo ha tomado una celda de esta fila por una fecha o una hora. Dele formato de texto y vuelva a escribirla.
import-break-unsorted = Esta fila tiene un salto de PK, así que la tabla no se puede ordenar por km. Ponga las filas en el orden de la línea.
import-break-turns = Los PK crecen a un lado del salto de {$name} y decrecen al otro. Si es una errata, corríjala. Si no, importe cada lado como una línea aparte: los PK de una línea solo pueden crecer en un sentido.
import-breaks-tangled = Los saltos de PK hasta esta fila coinciden en un punto, son más de 100 o llevan la línea más allá del km 10.000.
import-break = {$name} tiene dos PK, y se entiende que hay ahí un salto: km {$km}.
import-restart = La kilometración vuelve a empezar entre {$from} y {$to}. Se supone que parte de 0 en {$from}, con lo que distan {$km} km. Si no es así, corrija el salto de PK en el editor.
import-break-unmeasured = Hay un salto de PK entre {$from} y {$to}, y la tabla no dice cuánto distan. Se han supuesto {$km} km, lo habitual en esta línea: corrija el salto en el editor.
import-sorted = Las filas no seguían la línea y se han ordenado por PK. Si la kilometración tiene un salto, compruebe el orden de las estaciones.
import-twice-apart = {$name} figura en dos PK distantes. Si hay ahí un salto de PK, el orden por km no es el real: ponga las filas en el orden de la línea.
import-in-metres = Los PK son demasiado grandes para ser km, y se leen como metros.
import-encoding = El texto se ha leído con la codificación {$encoding}: compruebe los acentos.
import-unused = Columnas que no se leen: {$columns}.
import-untitled-unused = La columna {$number}, sin cabecera, no se lee.
import-column-guessed = Se entiende que la columna «{$title}» contiene {$meaning ->
        [name] los nombres
        [km] los PK
        [block] el bloqueo
        [ctc] el CTC
       *[speed] la velocidad
    }.
import-total-left-out = La fila {$row} es un total y se omite.
import-repeat-left-out = La fila {$row} repite {$name} y se omite.
import-landmark-left-out = La fila {$row} ({$name}) no es estación ni apeadero y se omite.
import-disused-left-out = La fila {$row} ({$name}) está fuera de servicio y se omite.
import-too-close-left-out = La fila {$row} ({$name}) está a menos de 0,1 km de {$other} y se omite.
import-no-room = La fila {$row} ({$name}) queda dentro de una estación o pegada a otra dependencia, y se omite.
import-siding = La fila {$row} ({$name}) es un cargadero, y pasa a ser una aguja de plena vía.
import-code-changed = El código «{$code}» ya está en uso, y {$name} recibe «{$made}».
unreadable-km = «{$found}» no es un km. Escríbalo como 15,707, 15.707, 15+707 o 15/707, entre ±10.000.
unreadable-tracks = «{$found}» no es un número de vías generales, de 1 a 4.
unreadable-block = «{$found}» no es un bloqueo. Escriba BAU, BAD, BAB, BLAU, BLAD, BLAB, BSL, BCA, BT o BEM.
unreadable-ctc = «{$found}» no dice si hay CTC. Escriba sí o no.
unreadable-speed = «{$found}» no es una velocidad de 10 a 400 km/h.
unreadable-control = «{$found}» no es ML ni MC.
unreadable-kind = «{$found}» no es estación, apeadero, bifurcación ni cargadero.
cli-imported = {$path}: {$stations ->
    [one] {$stations} estación
   *[other] {$stations} estaciones
    }.
file-unknown-encoding = Aquí hay letras en una codificación que no se reconoce. Vuelva a escribirlas o guarde el archivo como UTF-8.
event-needs-stations = «stations» debe contener el código de una estación o de varias, todas a menos de 64 estaciones de la primera.
event-no-such-end = La línea acaba en {$station}, así que ese lado no tiene agujas.
event-no-such-signal = Ahí no hay ninguna señal {$signal}. ¿Quería decir {$nearest}? Las señales de una estación se indican con «station», y las de plena vía con «between».
event-no-signals-there = Ahí no hay ninguna señal {$signal}, ni ninguna otra.
event-which-signal = Ahí hay {$count} señales que se llaman {$signal}. Indique un trayecto más corto, o diga cuál con «nth».
file-not-a-phrasebook = Esto no es un formulario de telefonemas: no tiene ningún [[telefonema]].
file-is-a-phrasebook = Esto es un formulario de telefonemas, no una línea ni un escenario. Se carga desde el reglamento, en Telefonemas.
phrasebook-repeated = El telefonema «{$id}» aparece dos veces.
phrasebook-unknown-id = Ningún telefonema tiene el id «{$id}». ¿Quería decir «{$nearest}»?
phrasebook-unknown-blank = «{$found}» no es un campo del telefonema. Entre llaves puede ir: {$known}.
phrasebook-new-name = Mi formulario
output-onto-input = El resultado sobrescribiría el archivo del que procede.
value-unknown = «{$key}» no puede ser «{$found}». ¿Quería decir «{$nearest}»?
value-not-inner = «{$key}» debe ser una tabla entre llaves.
act-incomplete = Faltan datos para «{$verb}»: consulte la tabla de pasos en la página de formatos.
act-out-of-order = La hora de esta acción es anterior a la de la acción que la precede.
cli-halted = El tren {$train} no había llegado cuando la situación de peligro detuvo la simulación.
journal-without-run = El registro solo vale con la línea, los trenes y las acciones con que se guardó, y aquí faltan o tienen errores. Corríjalos, o borre el registro para que las acciones se reproduzcan de nuevo.
journal-step-unknown = A este paso «{$verb}» le falta un dato, o nombra un tren o una vía que no existen.
journal-train-unknown = El registro menciona el tren {$train}, que no está en el horario.
journal-party-unknown = «{$found}» no corresponde a ningún interlocutor de esta línea.
journal-place-unknown = La línea no tiene ese lugar o esa señal.
journal-path-out-of-order = Las horas de este recorrido no están en orden.
journal-blank-missing = «{$key}» no tiene ningún dato del telefonema.
value-not-so-many = «{$key}» necesita listas de {$count} valores.
file-syntax-twice = «{$row}» repite una clave o un apartado que ya figura más arriba.
file-syntax-backslash = En «{$row}» hay una barra inversa suelta. Escríbala doble, o use «/» en las rutas.
file-syntax-unclosed = En «{$row}» falta cerrar unas comillas, un corchete o una llave.
file-no-access = No tiene permiso para leer este archivo.
file-held-open = Otro programa tiene abierto el archivo. Ciérrelo allí y vuelva a intentarlo.
file-bad-name = El sistema no admite ese nombre de archivo. Use uno más corto, solo con letras, cifras, espacios y guiones. Windows se reserva además nombres como CON, AUX o NUL.
break-repeated = Ya hay otro salto de PK en este km.
