<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-reefpva">
    <comment>ReefPVA project</comment>
    <comment xml:lang="es">Proyecto de ReefPVA</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="reefpva"/>
    <glob pattern="*.reefpva"/>
  </mime-type>
</mime-info>
