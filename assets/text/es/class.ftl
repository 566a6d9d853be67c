menu-class = Clase
menu-after-exam = Entregue antes el examen.
menu-needs-run = Abra una lección o una línea y vaya a «Simular».
help-class = Arrastre la línea de tiempo para volver atrás y actuar de otro modo. Debajo de la guía puede elegir un papel y el modo Libre o Examen. El resto está en el menú Clase.
key-pages = RePág, AvPág
keys-rewind = Un paso atrás, un paso adelante
continue = Continuar (Intro)
course-normal = Explotación normal
course-bt = Bloqueo telefónico (BT)
course-btv = Banalización temporal (BTV)
course-special = Casos particulares
course-incidents = Incidentes reales
lesson-aim = Objetivo: {$aim}
lesson-outcome = Variante
lesson-make = Crear una lección desde aquí
lesson-as-it-happened = Como ocurrió
lesson-by-the-rules = Según el reglamento
lesson-version-help = Reproduce la lección desde el principio. El gráfico conserva la variante anterior para poder compararlas.
cast-role = Su papel
cast-mode = Modo
role-every-rc = Todos los RC
mode-guided = Guiado
mode-free = Libre
mode-exam = Examen
wait-for-other = El siguiente paso corresponde al {$role}.
as-seen-from = Solo lo que puede saber {$station}
out-of-sight = Esto no se ve desde su estación.
timeline = Línea de tiempo
timeline-help = Pulse o arrastre para ir a ese momento.
timeline-back = Paso atrás
timeline-forward = Paso adelante
timeline-swap = Otra variante
timeline-swap-help = Muestra lo que ocurrió antes de que usted volviera atrás y actuara de otro modo. El gráfico recoge las dos variantes.
timeline-in-exam = No se puede retroceder hasta entregar el examen.
movement-leaves = El tren {$train} sale de {$station}
movement-arrives = El tren {$train} llega a {$station}
graph-other = A trazos: la otra variante.
graph-forget = No comparar
graph-about = En violeta, los trayectos con BT o BTV.
do-it-anyway = Hacerlo de todos modos
let-through = Hecho, incumpliendo el reglamento
event-mistake = Norma incumplida. {$cause}
hazard-stopped = Peligro: simulación detenida
hazard-causes = Causas
hazard-go-back = Volver al primer error
hazard-menu = La simulación se ha detenido por una situación de peligro. Retroceda en la línea de tiempo para actuar de otro modo.
exam-title = Examen · {$role}
exam-new = Nuevo examen en esta línea…
exam-about = Contravía elige un trayecto, una anormalidad y tres trenes. En una misma línea, cada número genera siempre el mismo examen. Elija su papel antes del primer paso.
exam-seed = Número de examen
exam-start = Empezar el examen
exam-impossible = No se puede preparar un examen en esta línea: ningún tren podría recorrerla.
exam-name = Examen {$seed}, {$line}
exam-summary = Examen generado con el número {$seed}.
exam-how = Cumpla las órdenes y haga circular los trenes. Algunos de los pasos que se ofrecen incumplen una norma. Cualquier secuencia reglamentaria de pasos obtiene la nota máxima.
exam-how-as-driver = Con cada notificación se le preguntará qué señales son inexistentes. Cuando quede detenido ante una señal, decida si puede rebasarla.
exam-wait = Esperar (Intro)
exam-due = El tren {$train} debe salir de {$from} a las {$time}, con destino {$to}.
exam-over = No ocurrirá nada más.
exam-hand-in = Entregar
exam-see-marks = Entregar y ver la nota
exam-nothing-here = Aquí no tiene nada que hacer.
exam-write = Redacte el telefonema
exam-which-form = Elija la fórmula y rellene sus campos.
exam-time-hint = Déjela en blanco si no procede indicar la hora.
exam-send = Cursarlo
exam-which-signals = Marque las señales que son inexistentes para usted
exam-answer = Comprobar la respuesta
exam-answer-first = Las señales se muestran cuando haya respondido.
blank-train = Tren
blank-from = Primera estación
blank-to = Segunda estación
blank-contravia = Sentido
blank-manner = Marcha
blank-platform = Vía de la estación
filling-train = tren {$train}
filling-no-train = ningún tren
filling-no-time = sin hora
filling-contravia = a contravía
filling-no-contravia = sin «a contravía»
slip-form = Redactó {$written} donde correspondía {$right}
slip-blank = En {$code}, escribió «{$written}» en lugar de «{$right}»
slip-missed = No marcó {$signal} como inexistente
slip-real = Consideró inexistente {$signal}, que es existente
slip-hazard = Estos errores provocan una situación de peligro
slip-unfinished = Entregó el examen con pasos pendientes
debrief = Repaso
debrief-close = Volver a la simulación
debrief-marks = Nota
debrief-marks-note = Papel: {$role}. Pasos dados: {$steps}. Señales preguntadas: {$signals}. Se aprueba con {$pass}; el baremo es propio de Contravía.
debrief-hazard = La situación de peligro y sus causas
debrief-mistakes = Normas incumplidas
debrief-notices = Notificaciones a los maquinistas
debrief-schematic = Esquema
debrief-book = Libro: {$keeper}
debrief-none = Ninguna.
debrief-by-staff = {$step} (previsto en el escenario)
debrief-go-there = Ver
debrief-go-there-help = Lleva la simulación a ese momento.
verdict-passed = Apto: {$marks} sobre {$full}
verdict-failed = No apto: {$marks} sobre {$full}
verdict-under-way = El examen no se ha entregado
verdict-no-work = Sin nota: el examen se entregó sin haber hecho nada
verdict-hazard = La simulación terminó en una situación de peligro
verdict-lawful = No se incumplió ninguna norma. {$arrived ->
    [0] No ha llegado ningún tren
    [one] Ha llegado {$arrived} tren
   *[other] Han llegado {$arrived} trenes
    } de {$trains}
verdict-mistakes = Se incumplieron normas, sin que hasta ahora haya habido peligro. {$arrived ->
    [0] No ha llegado ningún tren
    [one] Ha llegado {$arrived} tren
   *[other] Han llegado {$arrived} trenes
    } de {$trains}
book-number = N.º
book-code = Código
book-text = Telefonema
book-box = En marcha
book-wording = Origen del texto
still-of-train = A las {$time}, con las señales tal como debe considerarlas el maquinista del {$train}.
still-at = A las {$time}.
export-run = Guardar esta simulación…
export-run-name = {$title} (simulación)
export-report = Guardar el repaso en HTML…
export-books = Guardar los libros en CSV…
export-svg = Guardar el esquema en SVG…
export-png = Guardar el esquema en PNG…
export-no-picture = No se ha podido generar la imagen. Guárdela en SVG.
presentation = Presentación
presentation-leave = Salir (Esc)
presentation-keys = ← atrás · → adelante
book-keeper = Libro
book-from = De
book-to = A
debrief-own-words = Las normas se explican con redacción propia; solo son vinculantes los artículos citados.
exam-hand-in-now = ¿Entregar el examen?
exam-hand-in-early = La simulación no ha terminado. Si aún le quedan pasos por dar, entregar ahora resta puntos.
exam-go-on = Seguir con el examen
exam-leave-title = ¿Abandonar el examen?
exam-leave-text = No lo ha entregado: si lo abandona, quedará sin nota.
exam-leave = Abandonarlo
exam-closed-book = No se puede consultar el reglamento hasta entregar el examen.
differences-title = Esta simulación se guardó con otra versión o se ha modificado, y no se reproduce exactamente igual
debrief-differences = Diferencias con la simulación guardada
difference-late = A esa hora aún no era posible, y se ha hecho a las {$time}.
difference-forbidden = Se ha hecho tal como se guardó, aunque las normas actuales no lo permiten.
difference-no-effect = Se conserva en el archivo, pero no tiene efecto: ya no es posible o ya no hace falta.
difference-add-train = Se añade el tren {$train}
difference-marking = El maquinista marca las señales inexistentes
debrief-unmade = Errores previstos que no llegaron a cometerse
unmade-step = Este error («{$verb}») no llegó a cometerse: no hubo ocasión, o dependía de otro anterior que no se cometió.
unmade-at-signal = Este error («{$verb}») no llegó a cometerse: el tren no se detuvo ante la señal prevista, o el error dependía de otro anterior que no se cometió.
cue-rebase = Se autoriza el rebase al tren {$train}
cue-pass-signal = El maquinista del {$train} rebasa una señal en parada
cue-other = Paso «{$verb}»: {$names}
verdict-unmade = No se ha probado lo que preveía el escenario: alguno de sus errores no llegó a cometerse. {$arrived ->
    [0] No ha llegado ningún tren
    [one] Ha llegado {$arrived} tren
   *[other] Han llegado {$arrived} trenes
    } de {$trains}.
verdict-shared-canton = Hubo una situación de peligro: dos trenes a la vez en un cantón. {$arrived ->
    [0] No ha llegado ningún tren
    [one] Ha llegado {$arrived} tren
   *[other] Han llegado {$arrived} trenes
    } de {$trains}
