screen-review = Revisar
review-findings = Hallazgos
review-card = Ficha de contingencia
review-capacity = Capacidad
review-staffing = Dotación
review-compare = Comparar
review-dossier = Revisión de la línea
review-save = Guardar el dosier en HTML…
review-every-card = Con una ficha por trayecto
review-busy = Calculando…
review-failed = No se ha podido calcular.
review-tally = {$errors ->
    [one] {$errors} error
   *[other] {$errors} errores
    }, {$warnings ->
    [one] {$warnings} aviso
   *[other] {$warnings} avisos
    } y {$notes ->
    [one] {$notes} nota
   *[other] {$notes} notas
    }.
review-errors-first = El resto de la revisión necesita una línea sin errores.
review-no-hop = La línea necesita al menos dos estaciones abiertas.
review-finding = Hallazgo
review-rule = Norma
review-in-editor = Ver en el editor
review-failure = La avería
review-failure-hint = Se usa en la ficha y en la dotación. También puede pulsar un trayecto en el esquema; con Mayús se añaden más.
review-from = Desde
review-to = Hasta
review-trouble = Qué falla
review-rcs = RC disponibles
review-no-station = La línea no tiene ninguna estación con el código «{$code}».
review-same-station = --between requiere los códigos de dos estaciones distintas, como en A,B.
review-needs-html = La revisión solo se puede guardar en HTML.
review-every-failure = Averías de cada trayecto
review-every-failure-note = Las dos últimas columnas son las señales inexistentes para un tren de cada sentido.
basis = Supuestos
basis-speed = Tren más rápido, km/h
basis-length = Tren más largo, m
basis-telefonema = Cada telefonema, s
basis-long-canton = Cantón largo, km
basis-traffic = Trenes por hora y sentido
basis-summary = Se suponen trenes de {$speed} km/h y {$length} m, y {$seconds} s por telefonema.
severity-error = Error
severity-warning = Aviso
severity-note = Nota
group-problem = Problemas en la definición de la línea
group-unprotected-points = Agujas de plena vía sin protección
group-short-advance = Avanzadas a menos de la distancia de frenado
group-short-canton = Cantones más cortos que la distancia de frenado
group-no-exit-signal = Vías sin señal de salida
group-no-contravia-signal = Llegadas a contravía sin señal
group-cannot-begin-btv = Sin escape para empezar una BTV o una vía única
group-cannot-end-btv = Sin escape para terminar una BTV o una vía única
group-short-loops = Vías de estación más cortas que los trenes
group-no-consigna = Bifurcaciones sin consigna
group-long-canton = Cantones muy largos con BT
group-long-ctc-canton = Cantones muy largos con el BT del CTC
why-unprotected-points = Con BT o BTV, todo tren ha de parar ante esas agujas y comprobarlas.
why-short-advance = El maquinista que encuentra en ella la primera indicación restrictiva no puede detenerse ante la señal de entrada. Se supone una deceleración de 0,4 m/s², con 6 s de reacción y en horizontal.
why-short-canton = El maquinista que encuentra anuncio de parada no puede parar ante la señal siguiente. Se supone una deceleración de 0,4 m/s², con 6 s de reacción y en horizontal.
why-no-exit-signal = Ninguna señal comprueba el itinerario ni el cantón para ese tren: su seguridad depende solo del RC.
why-no-contravia-signal = Cada tren a contravía ha de parar ante la primera aguja y esperar autorización por radio.
why-cannot-begin-btv = Si se corta una vía junto a esa estación, los trenes han de cambiar de vía en otra anterior.
why-cannot-end-btv = Si se corta una vía junto a esa estación, los trenes han de seguir por la otra hasta una estación posterior.
why-short-loops = El tren más largo no cabe entre las señales de salida, y no puede cruzarse ni ser adelantado ahí.
why-no-consigna = La intervención de una bifurcación en el BT se regula por consigna, y no consta ninguna.
why-long-canton = Con BT, el cantón entero solo admite un tren cada vez. La longitud a partir de la cual se considera muy largo es un ajuste del programa, no una norma.
why-long-ctc-canton = Si el bloqueo falla en todo el tramo, el CTC lo lleva como un solo cantón hasta que se dote de RC a las estaciones.
concern-assumed = {$why} Estas señales están en posiciones estándar, y solo se da el peor caso de la línea. Introduzca las reales para confirmarlo.
concern-short-advance = {$span}: {$signal} está a {$room} m de la señal de entrada. Para detenerse desde {$speed} km/h hacen falta {$needed} m; la distancia solo basta hasta {$fits} km/h.
concern-short-canton = {$span}: el cantón que sigue a {$signal} mide {$room} m. Para detenerse desde {$speed} km/h hacen falta {$needed} m; la distancia solo basta hasta {$fits} km/h.
concern-worst-of = {$text} Es el peor de {$count} casos.
concern-no-exit-signal = La vía {$track} de {$station} no tiene señal de salida hacia {$next}, y desde ella se pueden expedir trenes.
concern-no-contravia-signal = Un tren a contravía desde {$next} por la vía {$track} no encuentra señal de entrada ni de retroceso en {$station}.
concern-cannot-begin-btv = En {$station}, un tren hacia {$next} no puede pasar a la otra vía.
concern-cannot-end-btv = En {$station}, un tren que llega de {$next} por la otra vía no puede volver a la suya.
concern-short-loops = Las vías de {$station} tienen {$room} m de longitud útil, y el tren más largo mide {$length} m.
concern-no-consigna = La bifurcación de {$station} no tiene consigna.
concern-long-canton = {$span} es un solo cantón de {$length} km.
concern-long-ctc-canton = Con el BT a cargo del CTC, {$span} sería un solo cantón de {$length} km.
trouble-block = Se avería el bloqueo
trouble-block-on = Se avería el bloqueo de la vía {$track}
trouble-closed = Se corta la vía {$track}
card-regime = {$regime} por la vía {$tracks}
card-no-regime = Ni BT ni BTV
card-applies = Qué se aplica
card-refused = No permitido. {$order}. {$cause}
card-in-charge = A cargo: {$parties}.
card-cantons = Cantones: {$cantons}.
card-toward = Hacia {$station}
card-train = Un tren · {$toward}
card-none = ninguna
card-no-way = no pasa ningún tren
card-stuck = En este sentido no pasa ningún tren.
card-runs = {$span} por la vía {$track}, con {$regime}.
card-runs-contravia = {$span} a contravía por la vía {$track}, con {$regime}.
card-notice = Notificación {$code}: {$text}
card-for-driver = Para el maquinista
card-signals = Señales, según se encuentran
card-phase = Fase
card-example = Los números de tren, las vías de estación y las horas son solo un ejemplo. La señal de salida de cualquier otra vía se considera igual que la indicada.
working-normal = Normal
working-bt-ctc = BT a cargo del CTC
working-bt-staffed = BT, estaciones con RC
working-btv = BTV o una vía cortada
capacity-section = Trayecto
capacity-flow = {$trains}/h · {$headway} min
capacity-bottleneck = {$way}: el cuello de botella es {$span}, con {$flow}.
capacity-axis = Trenes por hora, en ambos sentidos
capacity-ringed = con círculo: el cuello de botella
capacity-method = Cada celda indica los trenes por hora, sumados ambos sentidos, y el intervalo mínimo entre trenes por una misma vía. Se supone que solo está afectado ese trayecto. Los trenes salen desde parado y se detienen en la estación siguiente, sin margen de regularidad. Cuando solo hay una vía, se alternan los sentidos entre las estaciones más próximas que permiten el cruce; expedidos en batería, podrían pasar más. El guion indica que ese régimen no es posible ahí.
staffing-nobody = No se envía a nadie
staffing-send = Con el bloqueo averiado en {$span} y {$rcs ->
    [one] un RC disponible
   *[other] {$rcs} RC disponibles
    }, conviene dotar de personal a {$stations}.
staffing-all-staffed = Todas las estaciones de {$span} tienen ya RC.
staffing-no-gain = Con el bloqueo averiado en {$span}, {$rcs ->
    [0] no hay ningún RC que enviar
    [one] no se gana nada con un solo RC
   *[other] no se gana nada con solo {$rcs} RC
    }.
staffing-no-traffic = Con el bloqueo averiado en {$span}, no pueden pasar trenes en ambos sentidos.
staffing-impossible = Elija un tramo entre estaciones abiertas, que abarque {$most} estaciones como máximo.
staffing-by-ctc = {$span} (CTC)
staffing-rcs = RC
staffing-where = Enviados a
staffing-delay = Retraso medio
staffing-method = Se supone que el bloqueo falla en todas las vías. La capacidad es la del cantón más lento. El retraso se calcula respecto a la explotación normal para el tráfico de una hora, con {$trains ->
    [one] un tren
   *[other] {$trains} trenes
    } por sentido; apenas varía entre las opciones mientras no se acumulen trenes. El RC enviado a una estación cerrada la abre. Se simulan las mejores opciones según la longitud de sus cantones.
compare-about = Vea qué ha cambiado desde otra versión de esta línea, y cómo afecta a sus hallazgos y a su capacidad.
compare-with-file = Comparar con un archivo…
compare-with-saved = Comparar con la línea antes de mis cambios
compare-saved = la línea antes de los cambios
compare-with = Antes: {$name}. Después: esta línea.
compare-same = Las dos líneas son iguales.
compare-summary = {$changes ->
    [one] {$changes} cambio
   *[other] {$changes} cambios
    }. {$gained ->
    [0] No aparece ningún hallazgo nuevo
    [one] Aparece un hallazgo nuevo
   *[other] Aparecen {$gained} hallazgos nuevos
    } y {$lost ->
    [0] no desaparece ninguno
    [one] desaparece uno
   *[other] desaparecen {$lost}
    }.
compare-changes = Qué ha cambiado
compare-gained = Hallazgos nuevos
compare-lost = Hallazgos que desaparecen
compare-unchanged = Nada.
compare-where = Dónde
compare-what = Qué
compare-before = Antes
compare-after = Después
compare-severity = Gravedad
compare-bottleneck = Cuello de botella
compare-added = se añade
compare-removed = se elimina
compare-yes = sí
compare-no = no
compare-permanent = permanente
compare-line = La línea
compare-rising = hacia km crecientes
compare-falling = hacia km decrecientes
compare-on-left = Se circula por la izquierda
compare-high-end = lado de km mayor
compare-low-end = lado de km menor
compare-ends = Distancia a las señales de salida y de entrada, {$side}
compare-exit = Señal de salida de la vía {$track}, {$side}
compare-entry = Entrada desde la vía {$track}, {$side}
compare-points = Agujas de plena vía, km
compare-signal = Señal {$signal}, vía {$track} hacia {$station}
review-cards = Fichas de contingencia
card-drawn = Esquema para un tren:
compare-file = {$name}
card-regime-on-several = {$regime} por las vías {$tracks}
trouble-any-closed = Se corta una vía
card-steps = Pasos y telefonemas, por orden
card-step = Paso
card-extend = Falta un escape en uno de los extremos. El tramo más próximo con escapes en ambos es {$span}.
card-own-bt = Se mantiene su BT nominal
card-by-signals = Sin BTV: por otra vía, con señales
card-speed = Como máximo {$speed} km/h con la notificación. {$asfa}.
staffing-both-ends = El CTC solo puede ceder el BT si las dos estaciones extremas del tramo tienen RC: de lo contrario, la parte que quedase a su cargo tendría un extremo en ML.
group-no-loop = Estaciones sin posibilidad de cruce
why-no-loop = En vía única, los trenes de sentidos opuestos han de alternarse en los dos trayectos contiguos como si fueran uno.
concern-no-loop = {$station} solo tiene una vía.
review-delays = Retrasos
delay-on-time = en hora
delay-late = {$minutes} min de retraso
delay-ended = El tren {$train} ({$from} – {$to}) terminó con {$minutes} min de retraso.
delay-under-way = El tren {$train} ({$from} – {$to}) no ha llegado, y lleva {$minutes} min de retraso.
delay-summary = Trenes con retraso: {$late} de {$trains}. En total, {$minutes} min.
graph-planned = Línea de puntos: el horario. Línea continua: la marcha real.
graph-planned-train = {$train} (horario)
delays-failure = Avería del bloqueo en {$span}, de {$from} a {$until}: {$cost}
delays-cost = {$trains ->
    [0] ningún tren retrasado
    [1] 1 tren retrasado, {$minutes} min
   *[other] {$trains} trenes retrasados, {$minutes} min en total
    }
delays-stranded = trenes que no llegan: {$trains}
delays-refused = las normas no admiten ahí el BT, y los trenes esperan a la reparación
delays-trains = Los más retrasados, en minutos: {$trains}.
delays-saves = {$minutes ->
    [0] no ahorra nada
   *[other] ahorra {$minutes} min
    }
delays-costs-more = cuesta {$minutes} min más
delays-column-cost = Retraso
delays-column-saving = Frente a no enviar a nadie
delays-already-late = Trenes que ya llegan tarde sin ninguna avería: {$trains}, con hasta {$minutes} min. Solo se cuenta lo que la avería añade.
delays-unworkable = No se fíe de estas cifras: incluso sin avería, la mayoría de los trenes llega con {$minutes} min de retraso o más. Introduzca antes las señales, las vías y las velocidades reales de la línea.
delays-already-stranded = Trenes que no llegan ni siquiera sin avería, y que no se cuentan: {$trains}.
delays-method = Cada casilla simula los {$trains} trenes del horario con el bloqueo averiado en todas las vías del trayecto desde esa hora en punto, el BT ordenado al momento y los RC enviados ya en su puesto. De cada tren cuenta el mayor retraso añadido en cualquiera de sus paradas con hora, si es de un minuto o más, aunque luego lo recupere. Las averías propias del escenario no intervienen. Para cada número de RC se da la mejor de las dotaciones con cantones más cortos; no se prueban todas.
delays-no-trains = Para calcular retrasos hacen falta trenes. Importe un horario desde el menú Archivo, o añada trenes en el editor.
delays-bad-trains = Algún tren del escenario tiene un error. Corríjalo en el editor para calcular los retrasos.
delays-progress = Averías simuladas: {$done} de {$all}
delays-legend = Minutos de retraso que causa una avería de {$minutes} min, según el trayecto y la hora en que empieza.
delays-minutes-failed = Duración de la avería, min
delays-hint = Pulse una casilla del mapa. Para averiar un tramo más largo a esa hora, elija aquí sus extremos.
