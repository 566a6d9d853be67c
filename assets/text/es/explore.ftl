screen-explore = Explorar
explore-about = El explorador prueba todas las secuencias posibles de movimientos de trenes, pasos, averías y órdenes de este escenario, sin atender al horario. Busca el menor número de errores que basta para provocar una situación de peligro. Defina la búsqueda a la derecha y pulse «Buscar».
explore-orders = Averías y órdenes, cada una en cualquier momento
explore-orders-hint = Son las del escenario y las que usted haya dado en «Simular». Si no hay ninguna, se analiza la explotación normal.
explore-question = Qué buscar
explore-most = Máximo de errores
explore-trains = Trenes
explore-needs-trains = Hace falta al menos un tren. Añádalo en «Editar línea» o en «Simular».
explore-more = Más opciones
explore-waive = Desactivar una norma
explore-waive-none = Ninguna
explore-reduction = Reducción de secuencias
explore-memory = Límite de memoria
explore-search = Buscar
explore-save = Guardar el informe en HTML…
explore-report = Exploración de peligros
explore-progress = {$states ->
    [one] {$states} estado analizado
   *[other] {$states} estados analizados
    } hasta ahora. Se prueban secuencias {$mistakes ->
    [0] sin errores
    [one] con un error
   *[other] con {$mistakes} errores
    }.
explore-failed = La búsqueda se detuvo de forma inesperada, sin resultado.
explore-findings = Hallazgos
explore-assumptions = Límites y supuestos
explore-stale = Los criterios han cambiado desde esta búsqueda.
explore-complete = Búsqueda completa: {$states ->
    [one] {$states} estado analizado
   *[other] {$states} estados analizados
    }, con un máximo de {$mistakes ->
    [one] un error
   *[other] {$mistakes} errores
    } por secuencia.
explore-out-of-memory = Búsqueda incompleta: alcanzó el límite de {$megabytes} MB tras {$states ->
    [one] {$states} estado analizado
   *[other] {$states} estados analizados
    }. Pruebe con menos trenes o menos errores.
explore-cancelled = Búsqueda incompleta: se canceló tras {$states ->
    [one] {$states} estado analizado
   *[other] {$states} estados analizados
    }.
explore-too-many-trains = Búsqueda incompleta: se admiten {$most} trenes como máximo.
explore-complete-below = Sí se han probado todas las secuencias {$mistakes ->
    [0] sin errores
    [one] con un error como máximo
   *[other] con {$mistakes} errores como máximo
    }.
explore-clean = Con los supuestos indicados, no se produce ninguna situación de peligro entre trenes, y todos llegan a su destino.
explore-proves-nothing = No se ha encontrado ninguna situación de peligro, pero eso no demuestra que no las haya.
explore-found = Hay {$found ->
    [one] una forma
   *[other] {$found} formas
    } de llegar a una situación de peligro ({$single ->
    [0] ninguna
   *[other] {$single}
    } con un solo error).
explore-never-arrive = No hay ninguna secuencia reglamentaria en la que lleguen todos los trenes.
explore-with-none = Sin que nadie se equivoque
explore-with-one = Puntos únicos de fallo
explore-with-two = Dos errores combinados
explore-with-three = Tres errores combinados
explore-dead-ends = Reglamentario, pero sin salida
explore-dead-end = Situación sin salida
explore-dead-end-about = No se incumple ninguna norma, pero a partir de aquí no hay forma reglamentaria de llevar todos los trenes a su destino.
explore-no-mistake = no hace falta ningún error
explore-hazard = Situación de peligro y errores que la causan
explore-barriers = Barreras que debían impedirla
explore-barrier = Barrera: {$rule}
explore-mistaken = Paso indebido ({$rules}): {$step}
explore-replay = Reproducir
explore-back = ← Volver a los hallazgos
trace-about = Una de las secuencias posibles. Las horas son ficticias: los trenes esperan donde la secuencia lo requiere.
trace-take-over = Continuar desde aquí
trace-take-over-help = La simulación continúa desde este momento, con la guía y el personal simulado.
kind-head-on = Choque frontal
kind-catching-up = Alcance
kind-conflicting-move = Movimiento incompatible
kind-unprotected-contravia = Contravía sin protección
lapse-sent-without-grant = Expedir sin concesión de vía
lapse-granted-occupied = Conceder un cantón ocupado
lapse-sent-into-occupied = Expedir hacia un cantón ocupado
lapse-early-arrival = Aviso de llegada prematuro
lapse-incomplete-arrival = Aviso de llegada de un tren incompleto
lapse-wrong-last-train = Último tren erróneo al establecer
lapse-established-too-soon = Establecer con un tren en el trayecto o autorizado
lapse-missing-notice = Omitir la notificación
lapse-unchecked-route = No establecer ni comprobar el itinerario
lapse-rebase-into-occupied = Rebase hacia un cantón ocupado
lapse-rebase-unchecked = Rebase sin cumplir los requisitos
lapse-restored-too-soon = Restablecer antes de tiempo
lapse-real-signal-ignored = Tomar por inexistente una señal existente
lapse-passed-at-stop = Rebase indebido, sin notificación
meaning-sent-without-grant = Se expide un tren sin concesión de vía ni asiento en el libro del CTC, o sin el bastón piloto o la autorización por radio.
meaning-granted-occupied = Un RC concede la vía aunque el cantón figura ocupado en su libro. Si es el del CTC, que actúa solo, además expide el tren.
meaning-sent-into-occupied = Un RC tiene concedida la vía y expide el tren, aunque en su libro figura otro en el cantón.
meaning-early-arrival = Se cursa el aviso de llegada con el tren todavía en el trayecto.
meaning-incomplete-arrival = Se cursa el aviso de llegada aunque el tren ha dejado vehículos en la vía. Requiere que en el escenario se fraccione un tren.
meaning-wrong-last-train = El telefonema de establecimiento cita como último tren uno anterior, que ya llegó, y se da por bueno.
meaning-established-too-soon = Un RC da su conformidad, o el CTC da el trayecto por libre, antes de que llegue el último tren.
meaning-missing-notice = El maquinista recibe la orden de marcha sin la notificación L4.17 o L4.32.
meaning-unchecked-route = Se expide un tren sin establecer el itinerario: las agujas siguen como estaban y el enclavamiento no impide otros movimientos.
meaning-rebase-into-occupied = Se autoriza el rebase de la señal de salida cuando hay otro tren en el trayecto o autorizado a entrar en él.
meaning-rebase-unchecked = Se autoriza un rebase hacia un trayecto libre, pero sin la conformidad o la comprobación exigidas, o donde es obligatorio establecer el BT.
meaning-restored-too-soon = Se restablece el bloqueo sin esperar la llegada de un tren que figura en marcha en el libro. Entre estaciones, los dos RC han de cometer este error.
meaning-real-signal-ignored = Un maquinista con notificación rebasa una señal en parada que para él es existente.
meaning-passed-at-stop = Un maquinista sin notificación rebasa una señal en parada. Ningún bloqueo protege de este error, así que solo se prueba si usted lo marca.
reduction-by-hop = Trayecto a trayecto
reduction-running = Solo la marcha
reduction-none = Sin reducción
assume-bounds = Trenes: {$trains}. Averías y órdenes: {$orders}. Límite de memoria: unos {$megabytes} MB.
assume-mistakes = Cada secuencia contiene como máximo {$mistakes ->
    [one] un error
   *[other] {$mistakes} errores
    }. Solo se prueban estos: {$tried}.
assume-waived = Se ha desactivado esta norma: {$rule} {$citation}
assume-order = No se tienen en cuenta las horas. Los trenes salen en cualquier orden. Las averías y las órdenes se suceden como en el escenario, pero cada una puede darse en cualquier momento. Si una tiene que esperar, no retrasa las siguientes.
assume-staff = Cada RC puede dar en cualquier momento el siguiente paso que la guía indica para cada tarea, por la vía que esta elegiría. No retiene ningún tren que las normas permitan expedir. No se prueban otras alternativas reglamentarias, y las instalaciones solo sufren las averías que prevé el escenario.
assume-trains = Un tren puede circular despacio en cualquier punto, se detiene a tiempo ante las señales, salvo por alguno de los errores elegidos, y no ocupa más de dos tramos de vía a la vez. Su maquinista no advierte que lo encaminan a una vía indebida.
assume-hazards = Hay situación de peligro, sea cual sea la velocidad, cuando dos trenes circulan en sentidos opuestos por la misma vía de un trayecto, cuando coinciden en un tramo de vía o en unas agujas, o cuando se abre una señal hacia un tren que viene a contravía; ahí termina la secuencia. También la hay cuando dos trenes ocupan un cantón que solo admite uno, pero entonces la secuencia continúa. Seguir a otro tren con marcha a la vista no se considera peligro. Un único tren puede también entrar en una vía cortada, descarrilar, dejar un piquete sin librar o llegar a un obstáculo, a una maniobra o a un PN sin protección. Los avisos por radio llegan a tiempo, salvo que su retraso sea uno de los errores elegidos.
assume-by-hop = Se explora cada trayecto por separado, con sus dos estaciones; fuera de él, los trenes circulan en cuanto pueden y nadie se equivoca. La marcha sin incidencias y los trámites no se intercalan en todos los órdenes posibles. Estas reducciones se han contrastado con la búsqueda exhaustiva en casos pequeños, pero no están demostradas.
assume-running = La marcha sin incidencias y los trámites no se intercalan en todos los órdenes posibles. Esta reducción se ha contrastado con la búsqueda exhaustiva en casos pequeños, pero no está demostrada.
assume-none = Cada paso se intercala con los demás en todos los órdenes posibles.
sweep = Barrido
sweep-start = Barrido de ML y MC
sweep-about = El barrido prueba todas las combinaciones de las estaciones del BT o de la BTV: en ML, en MC o cerradas. Para cada una muestra quién está a cargo del bloqueo, los cantones, las señales inexistentes y los puntos únicos de fallo.
sweep-no-procedure = En el escenario no se ordena ningún BT ni ninguna BTV.
sweep-too-long = El primer BT o la primera BTV del escenario abarca más de {$most} estaciones.
sweep-impossible = No se puede hacer el barrido. {$cause}
sweep-note = {$rows ->
    [one] Se ha probado una combinación
   *[other] Se han probado {$rows} combinaciones
    }. {$impossible ->
    [0] No se ha omitido ninguna
    [one] Se ha omitido una
   *[other] Se han omitido {$impossible}
    }. El MC requiere un CTC, y no puede cerrarse una estación donde empieza o termina un tren o cambian las características de la línea. Las señales son las que encuentran los trenes del escenario.
sweep-left-out = Al cancelar el barrido {$count ->
    [one] quedó una combinación
   *[other] quedaron {$count} combinaciones
    } sin probar.
sweep-stations = Estaciones
sweep-in-charge = A cargo
sweep-cantons = Cantones
sweep-nonexistent = Señales inexistentes
sweep-single = Puntos únicos de fallo
sweep-closed = {$station} cerrada
sweep-refused = No permitido: {$citation}
sweep-incomplete = (búsqueda incompleta)
sweep-stranded = (no pueden llegar todos los trenes)
explore-complete-lawful = Búsqueda completa: {$states ->
    [one] {$states} estado analizado
   *[other] {$states} estados analizados
    }. No se ha probado ningún error.
explore-one-train = El tren llega a su destino, pero con un solo tren no puede haber choque ni alcance. Añada otro.
explore-has-dead-end = Hay además una situación sin salida.
explore-never-made = No ha habido ocasión de cometer estos errores: {$mistakes}.
explore-waived = sin aplicar {$citation}
explore-verdict-waived = Se ha desactivado la norma {$citation}.
explore-steps = {$count ->
    [one] El único paso
   *[other] Los {$count} pasos
    }
explore-found-with-none = Puede darse una situación de peligro sin que nadie se equivoque.
explore-how-with-none = Ningún paso incumple una norma. Basta con que un tren circule despacio o quede detenido en el punto que muestra la reproducción.
kind-shared-canton = Dos trenes en un cantón
explore-made-none = No se ha probado nada: en este escenario no ha habido ocasión de cometer ninguno de los errores marcados.
lapse-overran-signal = No frena para una señal en parada
lapse-too-fast-on-sight = Demasiado deprisa en marcha a la vista
lapse-too-fast-over-points = Demasiado deprisa por las agujas
lapse-started-unbidden = Arranca sin orden de marcha
lapse-set-back-unasked = Retroceso sin autorización
lapse-released-route = Itinerario disuelto sin avisar
lapse-misrouted = Vía demasiado corta
lapse-unchecked-points = Rebase sin comprobar las agujas
lapse-left-unsecured = Material sin inmovilizar
lapse-shunt-overran = Maniobra que rebasa su límite
lapse-unproved-signal = Señal sin comprobar
lapse-late-warning = Aviso por radio tardío
meaning-overran-signal = Un maquinista llega lanzado a una señal en parada. Si el tren lleva ASFA, se detiene en las agujas o algo más allá.
meaning-too-fast-on-sight = Un maquinista en marcha a la vista va a una velocidad que no le deja parar ante el tren de delante.
meaning-too-fast-over-points = Un maquinista entra a vía desviada a mucha más velocidad de la permitida.
meaning-started-unbidden = Un maquinista arranca sin orden de marcha, o con una que ha caducado.
meaning-set-back-unasked = Un maquinista detenido en plena vía retrocede por su cuenta.
meaning-released-route = El RC cree que el tren está en otro sitio, o que no va a moverse, y disuelve su itinerario. El maquinista sigue adelante.
meaning-misrouted = El RC estaciona un tren en una vía en la que no cabe.
meaning-unchecked-points = El RC autoriza el rebase ante unas agujas sin comprobación, y nadie las revisa.
meaning-left-unsecured = Se escapa material de una estación hacia plena vía.
meaning-shunt-overran = Una maniobra que debía quedarse en la zona protegida pasa de la señal de entrada.
meaning-unproved-signal = Una señal que no se ha comprobado da vía libre con el cantón ocupado.
meaning-late-warning = El aviso de un obstáculo o de un PN averiado no llega a tiempo a un tren que ya ha salido. Sin marcarlo, se supone que siempre llega.
