yes = sí
no = no
nobody = ninguna estación
all-of-them = todos
toward = hacia {$station}
toward-rising = km crecientes
toward-falling = km decrecientes
side-right = derecha
side-left = izquierda
service-permanent = permanente

undo = Deshacer
redo = Rehacer
menu-edit = Más…
flip = Invertir
duplicate = Duplicar
delete = Borrar
standardise = Señales estándar
standardise-all = Señales estándar en toda la línea
cut = Cortar
copy = Copiar
paste = Pegar
select-all = Elegir todas las estaciones y trayectos
has-changes = cambios sin guardar
copied = {$count ->
    [one] Se ha copiado un elemento
   *[other] Se han copiado {$count} elementos
    }. Sitúe el puntero en el lugar de destino y pegue.
saved-to = Guardado en {$path}
no-autosave = No se puede hacer la copia de seguridad: guarde a menudo. {$cause}
errors-first = No se puede simular hasta corregir los errores que figuran a la derecha.

tool-select = Elegir
tool-select-hint = Pulse para elegir y arrastre para mover. Con Mayús se eligen varios. Pulse la etiqueta ML o MC para cambiar el mando.
tool-track = Vía
tool-track-hint = Arrastre más allá de un extremo para prolongar la línea, o pulse un trayecto para añadirle una vía.
tool-station = Estación
tool-station-hint = Pulse la línea para poner una estación, o más allá de un extremo para prolongarla.
tool-halt = Apeadero
tool-halt-hint = Pulse en plena vía. En un apeadero paran trenes, pero no interviene en el bloqueo.
tool-junction = Bifurcación
tool-junction-hint = Pulse la línea. Una bifurcación se trata como una estación, y los trenes pueden entrar o salir por su ramal.
tool-loop = Apartado
tool-loop-hint = Pulse encima o debajo de una estación para añadirle una vía por ese lado.
tool-crossover = Escape
tool-crossover-hint = Pulse una estación para añadirle un escape. Las nuevas ya los tienen todos; para quitar uno, elíjalo y bórrelo.
tool-signal = Señal
tool-signal-hint = El sentido de la señal depende del lado de la vía en que la ponga.
tool-points = Aguja
tool-points-hint = Pulse en plena vía. La aguja se añade con sus señales de protección.
tool-crossing = Paso a nivel
tool-crossing-hint = Pulse la línea. Después puede dejarlo sin protección en el panel de la derecha.
tool-limit = Limitación
tool-limit-hint = Arrastre a lo largo de la línea y fije su velocidad a la derecha.
kind-automatic = según el lugar
limit-permanent = permanente
limit-temporary = temporal (LTV)
draw-here = Arrastre por aquí para tender la vía
draw-here-hint = Se crea una vía doble con BAD y CTC, y una estación en cada extremo. Todo puede cambiarse.
draw-first = Tienda primero la vía.
legend-cantons = Las franjas azules son cantones, con su longitud en km.
tip-badge = Pulse para pasar de ML a MC o al revés.
tip-drag = Pulse para editar, arrastre para mover o use el botón derecho.
tip-select = Pulse para editar o use el botón derecho.

cannot-nothing = Esa acción no se aplica al elemento elegido.
cannot-too-close = Con el ratón, las estaciones han de quedar a 0,5 km o más entre sí. Para acercarlas más, escriba el km.
cannot-in-station = Tiene que estar en plena vía, entre dos estaciones.
cannot-out-of-range = Valor no admitido. El final de una limitación ha de ser posterior a su inicio, y los km han de estar entre -10.000 y 10.000.
cannot-too-many = No caben más elementos de este tipo.
cannot-be-empty = No puede quedar vacío.
cannot-code-taken = Ese código ya está en uso.
cannot-inner-section = La línea no puede quedar interrumpida. Borre una de las estaciones del trayecto o cambie su número de vías.
cannot-main-track = Las vías generales de una estación dependen de los trayectos contiguos: cámbielas en ellos.
cannot-flip = No se puede invertir: el otro sentido ya está ocupado o no lleva a ninguna parte.
cannot-already-there = Este sitio ya está ocupado.
cannot-place-here = Aquí no hay sitio para ponerlo.
cannot-copy = Solo se pueden copiar estaciones, apeaderos, señales de plena vía, agujas, pasos a nivel y limitaciones.

edit-draw = Tender {$km} km de vía
edit-add-station = Poner una estación en el km {$km}
edit-add-junction = Poner una bifurcación en el km {$km}
edit-add-halt = Poner un apeadero en el km {$km}
edit-add-signal = Poner una señal ({$kind}) en el km {$km}, {$toward}
edit-place-signal = Poner una señal ({$kind})
edit-add-points = Poner una aguja en el km {$km}
edit-add-crossing = Poner un paso a nivel en el km {$km}
edit-add-limit = Poner una limitación del km {$from} al km {$to}
edit-add-loop = Añadir una vía de apartado a {$station}
edit-add-crossover = Añadir el escape {$from}→{$to} a {$station}
edit-move = Mover: {$what}
edit-alter = Cambiar: {$what}
edit-flip = Invertir: {$what}
edit-delete = Borrar: {$what}
edit-duplicate = Duplicar: {$what}
edit-paste = Pegar en el km {$km}
edit-paste-signals = Poner {$count ->
    [one] una señal
   *[other] {$count} señales
    }
edit-standardise = Señales estándar: {$what}
edit-standard-name = Darle su nombre estándar
edit-set = {$what}: poner «{$field}» en {$value}
edit-change = {$what}: cambiar «{$field}»
edit-scenario-text = Cambiar el título, la descripción o el objetivo
edit-add-train = Añadir el tren {$train}
edit-renumber-train = Numerarlo {$train}
edit-train-length = Dejar el tren {$train} en {$length} m
edit-train-stops = Cambiar las paradas del tren {$train}
edit-change-train = Cambiar el tren {$train}
edit-remove-train = Quitar el tren {$train}
edit-add-event = Añadir una avería u orden
edit-change-event = Cambiar una avería u orden
edit-remove-event = Quitar esta avería u orden

the-line = La línea
back-to-line = ← Ajustes de toda la línea
all-sections = Se aplica a todos los trayectos. Para cambiar solo uno, púlselo en el esquema.
field-name = Nombre
field-code = Código
field-km = Km
field-description = Descripción
field-odd = Sentido impar
field-side = Se circula por la
field-control = Mando
field-rc = RC presente
rc-always = sí, siempre
field-service = Servicio
field-closed = Cerrada
field-worked-from = Telemando desde
field-area = Ámbito de CTC
field-branch = Ramal
field-consigna = Consigna
field-loops = Vías de apartado
field-odd-loops = Apartado, lado impar
field-even-loops = Apartado, lado par
field-crossovers = Escapes
field-crossovers-toward = Escapes lado {$station}
field-signal-places = Ajustar las señales al espacio disponible
field-tracks = Vías
field-block = Bloqueo
field-ctc = CTC
field-kmh = Velocidad, km/h
field-kind = Tipo
field-faces = Para trenes
field-protected = Protegido
field-from-km = Desde el km
field-to-km = Hasta el km
field-temporary = Temporal (LTV)
field-title = Título
field-briefing = Descripción
field-needs-whole = «{$field}» admite un número entero de {$least} a {$most}.
field-needs-time = «{$found}» no es una hora. Escriba horas y minutos, como 08:05.
about-bau = vía única
about-bad = vía doble
about-bab = banalizado
about-blau = vía única
about-blad = vía doble
about-blab = banalizado
about-station-track = Sin longitud propia, la vía mide los {$length} m que hay entre las señales de salida de la estación.
about-crossover = Sin él, los trenes no pueden cambiar de vía en ese sentido por este lado de la estación.
about-gate = Las señales de salida de un lado de la estación están a la misma altura y se mueven juntas. Lo mismo ocurre con las de entrada.
about-title = Un escenario con objetivo o con comentarios se convierte en una lección. Para escribir sus textos en el otro idioma, cambie el idioma del programa.

no-problems = Sin problemas
simulate-this = Simular esta línea
problem-count = {$errors ->
    [one] {$errors} error
   *[other] {$errors} errores
    } · {$warnings ->
    [one] {$warnings} aviso
   *[other] {$warnings} avisos
    }
show-where = Pulse para verlo en el esquema.
fix = Corregir → {$edit}
more-problems = Hay {$count ->
    [one] otro problema, que aparecerá
   *[other] otros {$count} problemas, que aparecerán
    } al corregir estos.

scenario = Escenario
tab-trains = Trenes ({$count})
tab-orders = Averías y órdenes ({$count})
tab-title = Lección
hide = Ocultar
add-one-train = + Tren
add-service = + Servicio cadenciado
add-event = + Avería u orden
no-trains-yet = Aún no hay trenes. Los que se añaden al simular solo valen para esa simulación.
no-events-yet = Aún no hay averías ni órdenes. Las que se dan al simular solo valen para esa simulación.
column-kmh = km/h
column-metres = Long., m
column-stops = Paradas
column-every = Cada, min
column-count = Trenes
column-time = Hora
column-event = Qué ocurre
column-where = Dónde
stops-count = {$count} de {$all}
stops-all = Parar en todas
stops-none = No parar en ninguna

import-title = Importar una tabla de estaciones
import-filter = Tablas
import-pick = Elegir un archivo…
import-paste = Pegar (Ctrl+V)
import-how = Elija un archivo CSV, xlsx, xls u ods, suéltelo en la ventana, o copie las celdas en su hoja de cálculo y péguelas aquí. Hace falta una columna con los nombres y otra con los PK; las vías, el bloqueo, el CTC y la velocidad describen el trayecto hasta la fila siguiente.
import-check = Compruebe qué dato se ha asignado a cada columna y corríjalo si hace falta. Las celdas grises no se leen.
import-sheet = Hoja
import-row = Fila
import-column = Columna {$number}
import-start-here = Pulse si las estaciones empiezan en esta fila.
import-more-rows = La tabla tiene {$count} filas y solo se muestran algunas.
import-at-row = Fila {$row}:
import-result = {$name}: {$stations ->
    [one] {$stations} estación
   *[other] {$stations} estaciones
    }, {$km} km.
import-sort = Ordenar las filas por PK
import-sort-hint = Márquelo si las filas no siguen la línea. Desmárquelo si la siguen y los PK retroceden en un salto.
import-line = Línea que se importa
import-search = Buscar número o estación
import-lines = {$count ->
        [0] Ninguna línea coincide
        [one] Elija la única línea
       *[other] Elija entre {$count} líneas
    }
import-line-choice = {$line} · {$count ->
        [one] una fila
       *[other] {$count} filas
    } · {$places}
import-choose-line = La tabla contiene {$count} líneas. Elija arriba cuál importar.
column-line = Línea
column-line-name = Nombre de línea
import-accept = Importar esta línea
column-unused = no se lee
column-name = Nombre
column-code = Código
column-km = PK
column-tracks = Vías
column-block = Bloqueo
column-ctc = CTC
column-speed = Velocidad
column-control = ML o MC
column-kind = Tipo
deleted-with-it = El borrado afecta también a {$events ->
    [one] {$events} avería u orden
   *[other] {$events} averías u órdenes
    }, {$halts ->
    [one] {$halts} apeadero
   *[other] {$halts} apeaderos
    } y {$trains ->
    [one] {$trains} tren (acortado o eliminado)
   *[other] {$trains} trenes (acortados o eliminados)
    }. Ctrl+Z lo deshace.
run-will-restart = La simulación, que había llegado a las {$time}, empezará de nuevo. Deshaga el cambio si quiere continuarla.
import-pick-columns = También puede indicar qué contiene cada columna en la lista que hay sobre ella.
import-retype = Puede corregir aquí las celdas de esa fila y pulsar Intro. Su archivo no cambia.
about-bsl = señalización lateral
about-bca = control automático
about-bt = telefónico
about-bem = petición y concesión
about-bem-toma = toma de vía
field-over-loop = Cerrada, paso por desviada
field-lit-board = Cartelón luminoso EC
field-has-ml = Dispone de ML
field-first-track = Sale de la vía
field-any-track = cualquiera
field-shunts = Cortocircuita la vía
field-signal = Señal
field-stations = Estaciones
field-end = Lado
column-more = Más
edit-write-remark = Escribir un comentario
edit-remove-remark = Quitar un comentario
edit-forget-past = Empezar desde el principio
field-aim = Objetivo
lesson-begins = La lección empieza a las {$time}, con todo lo que se había hecho hasta entonces.
lesson-forget-past = Empezar desde el principio
add-remark = + Comentario
remark-new = Escriba aquí el comentario.
no-remarks-yet = Cada comentario aparece en el panel lateral en el momento indicado y detiene el reloj.
column-when = Cuándo
column-which = Cuál
column-station = Estación
column-remark = Comentario
when-time = A una hora
when-telefonema = Tras un telefonema
when-article = Al aplicar un artículo
when-leaves = Sale un tren
when-arrives = Llega un tren
when-mistake = Primer error
when-head-on = Peligro de choque
when-catching-up = Peligro de alcance
when-conflicting-move = Conflicto en agujas
when-end = Al terminar
when-unprotected-contravia = Contravía sin protección
journal-dropped = Con este cambio, el registro de lo ya ocurrido deja de ser válido: las acciones se reproducirán de nuevo y el resultado puede ser distinto. Deshaga el cambio para conservarlo.
changed-since-title = El archivo ha cambiado
changed-since-text = Otra ventana u otro programa ha guardado este archivo después de que usted lo abriera. Si lo reemplaza, esos cambios se perderán.
changed-since-replace = Reemplazarlo de todos modos
when-shared-canton = Dos trenes en un cantón
tab-remarks = Comentarios ({$count})
tool-break = Salto de PK
tool-break-hint = Pulse donde cambia la kilometración y escriba a la derecha el PK con el que sigue.
edit-add-break = Añadir un salto de PK en el km {$km}
field-km-before = PK anterior
field-km-after = PK posterior
field-keeps = Al cambiarlos
break-keeps-distances = Mantener distancias
break-keeps-posted = Mantener los PK
break-about-distances = Nada se mueve: cambian los PK de lo que hay tras el salto.
break-about-posted = Lo que hay tras el salto conserva su PK: cambia la longitud de este trayecto.
break-go-to = Ver el salto de PK {$km}
field-km-skipped = La línea no tiene km {$km}: lo omite un salto de PK.
cannot-skip-km = El salto omitiría el PK de una estación o de otro elemento.
call-arrive = Llegada
call-depart = Salida
call-track-hint = La vía en que debe parar, si está libre. Cada clic pasa a la siguiente.
