<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-contravia">
    <comment>Contravía line, lesson or run</comment>
    <comment xml:lang="es">Línea, lección o simulación de Contravía</comment>
    <sub-class-of type="text/plain"/>
    <icon name="contravia"/>
    <glob pattern="*.contravia"/>
  </mime-type>
</mime-info>
