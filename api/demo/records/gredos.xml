<?xml version="1.0" encoding="UTF-8"?>
<!-- Constructed for the demo. The works, people and institutions are invented. -->
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
<responseDate>2025-01-15T10:00:00Z</responseDate>
<request verb="ListRecords" metadataPrefix="qdc">https://tormes.example.org/oai</request>
<ListRecords>
<record>
  <header><identifier>oai:tormes.example.org:1</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><qualifieddc xmlns="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/">
    <dc:title xml:lang="es">Nidos de cigüeña en los campanarios</dc:title>
    <dc:creator>Robledo Cifuentes, Eulalia, 1921-1998</dc:creator>
    <dc:subject xml:lang="es">Cigüeñas</dc:subject>
    <dc:subject xml:lang="es">Ornitología</dc:subject>
    <dc:subject xml:lang="en">Storks</dc:subject>
    <dc:subject xml:lang="en">Ornithology</dc:subject>
    <dcterms:abstract xml:lang="es">Recuentos anuales de nidos y pollos, con dibujos a lápiz.</dcterms:abstract>
    <dc:date>2024-11-05</dc:date>
    <dcterms:created>[ND]</dcterms:created>
    <dcterms:temporal>1948-03-02 to 1955-07-19</dcterms:temporal>
    <dcterms:spatial>Burgos (España: Provincia)</dcterms:spatial>
    <dc:type>Documento de trabajo</dc:type>
    <dc:type>Working paper</dc:type>
    <dcterms:isPartOf>Cuadernos de campo de Eulalia Robledo</dcterms:isPartOf>
    <dc:format>application/pdf</dc:format>
    <dcterms:extent>14 p.</dcterms:extent>
    <dc:language>spa</dc:language>
    <dc:language>Español</dc:language>
    <dcterms:requires>Lector de PDF</dcterms:requires>
    <dc:rights>Universidad del Alto Tormes</dc:rights>
    <dc:identifier>https://tormes.example.org/handle/1</dc:identifier>
    <iiidcfilename>ERCC_001_Cig.pdf</iiidcfilename>
  </qualifieddc></metadata>
</record>
<record>
  <header><identifier>oai:tormes.example.org:2</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><qualifieddc xmlns="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/">
    <dc:title xml:lang="es">Avutardas en los páramos</dc:title>
    <dc:creator>Robledo Cifuentes, Eulalia, 1921-1998</dc:creator>
    <dc:subject xml:lang="es">Avutardas</dc:subject>
    <dc:subject xml:lang="es">Ornitología</dc:subject>
    <dc:subject xml:lang="en">Bustards</dc:subject>
    <dc:subject xml:lang="en">Ornithology</dc:subject>
    <dcterms:abstract xml:lang="es">Notas sobre el celo y los lugares de reunión de los machos.</dcterms:abstract>
    <dc:date>2024-11-05</dc:date>
    <dcterms:created>[ND]</dcterms:created>
    <dcterms:temporal>March–May 1962</dcterms:temporal>
    <dcterms:spatial>Salamanca (España: Provincia)</dcterms:spatial>
    <dc:type>Documento de trabajo</dc:type>
    <dc:type>Working paper</dc:type>
    <dcterms:isPartOf>Cuadernos de campo de Eulalia Robledo</dcterms:isPartOf>
    <dc:format>application/pdf</dc:format>
    <dcterms:extent>9 p.</dcterms:extent>
    <dc:language>spa</dc:language>
    <dc:language>Español</dc:language>
    <dcterms:requires>Lector de PDF</dcterms:requires>
    <dc:rights>Universidad del Alto Tormes</dc:rights>
    <dc:identifier>https://tormes.example.org/handle/2</dc:identifier>
  </qualifieddc></metadata>
</record>
<record>
  <header><identifier>oai:tormes.example.org:3</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><qualifieddc xmlns="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/">
    <dc:title xml:lang="es">Carta</dc:title>
    <dc:creator>Robledo Cifuentes, Eulalia, 1921-1998</dc:creator>
    <dc:subject xml:lang="es">Correspondencia</dc:subject>
    <dc:subject xml:lang="en">Letters</dc:subject>
    <dcterms:abstract xml:lang="es">Pide anillas y permisos para la campaña de primavera.</dcterms:abstract>
    <dc:date>2024-11-05</dc:date>
    <dcterms:created>1957-04-11</dcterms:created>
    <dc:type>Carta</dc:type>
    <dc:type>Letter</dc:type>
    <dc:source>Archivo de la Universidad del Alto Tormes, caja 12</dc:source>
    <dcterms:isPartOf>Correspondencia de Eulalia Robledo</dcterms:isPartOf>
    <dc:format>application/pdf</dc:format>
    <dcterms:extent>2 p.</dcterms:extent>
    <dc:language>spa</dc:language>
    <dc:language>Español</dc:language>
    <dcterms:requires>Lector de PDF</dcterms:requires>
    <dc:rights>Universidad del Alto Tormes</dc:rights>
    <dc:identifier>https://tormes.example.org/handle/3</dc:identifier>
    <iiidcfilename>cer_Robledo_E1.pdf</iiidcfilename>
  </qualifieddc></metadata>
</record>
<record>
  <header><identifier>oai:tormes.example.org:4</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><qualifieddc xmlns="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/">
    <dc:title xml:lang="es">Carta</dc:title>
    <dc:creator>Robledo Cifuentes, Eulalia, 1921-1998</dc:creator>
    <dc:subject xml:lang="es">Correspondencia</dc:subject>
    <dc:subject xml:lang="en">Letters</dc:subject>
    <dcterms:abstract xml:lang="es">Agradece el envío de un telescopio y anuncia un viaje.</dcterms:abstract>
    <dc:date>2024-11-05</dc:date>
    <dcterms:created>1961-10-02</dcterms:created>
    <dc:type>Carta</dc:type>
    <dc:type>Letter</dc:type>
    <dc:source>Archivo de la Universidad del Alto Tormes, caja 13</dc:source>
    <dcterms:isPartOf>Correspondencia de Eulalia Robledo</dcterms:isPartOf>
    <dc:format>application/pdf</dc:format>
    <dcterms:extent>3 p.</dcterms:extent>
    <dc:language>spa</dc:language>
    <dc:language>Español</dc:language>
    <dcterms:requires>Lector de PDF</dcterms:requires>
    <dc:rights>Universidad del Alto Tormes</dc:rights>
    <dc:identifier>https://tormes.example.org/handle/4</dc:identifier>
    <iiidcfilename>cer_Robledo_E2.pdf</iiidcfilename>
  </qualifieddc></metadata>
</record>
<record>
  <header><identifier>oai:tormes.example.org:5</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><qualifieddc xmlns="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/">
    <dc:title xml:lang="es">Recuerdos de una maestra de pueblo</dc:title>
    <dc:creator>Olmedo Sanz, Fermina, "Tía Mina," 1930-2011</dc:creator>
    <dc:subject xml:lang="es">Escuelas rurales</dc:subject>
    <dc:subject xml:lang="en">Rural schools</dc:subject>
    <dcterms:abstract xml:lang="es">Entrevista grabada sobre la escuela unitaria.</dcterms:abstract>
    <dc:date>2024-11-05</dc:date>
    <dcterms:created>1986-08</dcterms:created>
    <dcterms:temporal>ca. 1950 (decade)</dcterms:temporal>
    <dcterms:spatial>Zamora (España: Provincia)</dcterms:spatial>
    <dc:type>Audio</dc:type>
    <dc:type>Audio</dc:type>
    <dcterms:isPartOf>Archivo de la palabra</dcterms:isPartOf>
    <dc:format>audio/mpeg</dc:format>
    <dcterms:extent>47 minutos</dcterms:extent>
    <dc:language>spa</dc:language>
    <dc:language>Español</dc:language>
    <dcterms:requires>Reproductor de audio</dcterms:requires>
    <dc:rights>Universidad del Alto Tormes</dc:rights>
    <dc:identifier>https://tormes.example.org/handle/5</dc:identifier>
    <iiidcfilename>pv_olmedo01.mp3</iiidcfilename>
  </qualifieddc></metadata>
</record>
<record>
  <header><identifier>oai:tormes.example.org:6</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><qualifieddc xmlns="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/">
    <dc:title xml:lang="es">Despoblación y empleo agrario en las parameras</dc:title>
    <dc:creator>Herrero Blázquez, Inés</dc:creator>
    <dc:subject xml:lang="es">Despoblación</dc:subject>
    <dc:subject xml:lang="es">Empleo</dc:subject>
    <dc:subject xml:lang="en">Depopulation</dc:subject>
    <dc:subject xml:lang="en">Employment</dc:subject>
    <dcterms:abstract xml:lang="es">Los municipios con regadío perdieron habitantes más despacio.</dcterms:abstract>
    <dc:publisher>Universidad del Alto Tormes (España). Departamento de Economía Aplicada</dc:publisher>
    <dc:date>2024-11-05</dc:date>
    <dcterms:issued>2018-01</dcterms:issued>
    <dcterms:temporal>1960-2015</dcterms:temporal>
    <dcterms:spatial>Soria (España: Provincia)</dcterms:spatial>
    <dc:type>Tesis doctoral</dc:type>
    <dc:type>Doctoral thesis</dc:type>
    <dcterms:isPartOf>Tesis doctorales</dcterms:isPartOf>
    <dc:format>application/pdf</dc:format>
    <dcterms:extent>356 p.</dcterms:extent>
    <dc:language>spa</dc:language>
    <dc:language>Español</dc:language>
    <dcterms:requires>Lector de PDF</dcterms:requires>
    <dc:rights>Universidad del Alto Tormes</dc:rights>
    <dc:identifier>https://tormes.example.org/handle/6</dc:identifier>
    <iiidcfilename>td_herrero.pdf</iiidcfilename>
  </qualifieddc></metadata>
</record>
<record>
  <header><identifier>oai:tormes.example.org:7</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><qualifieddc xmlns="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/">
    <dc:title xml:lang="es">Estudio comparativo de los salarios en el turismo rural</dc:title>
    <dc:creator>Cuesta Maíllo, Andrés</dc:creator>
    <dc:subject xml:lang="es">Turismo</dc:subject>
    <dc:subject xml:lang="es">Empleo</dc:subject>
    <dc:subject xml:lang="en">Tourism</dc:subject>
    <dc:subject xml:lang="en">Employment</dc:subject>
    <dcterms:abstract xml:lang="es">Se comparan las nóminas de casas rurales y de hoteles urbanos.</dcterms:abstract>
    <dc:publisher>Universidad del Alto Tormes (España). Departamento de Economía Aplicada</dc:publisher>
    <dc:date>2024-11-05</dc:date>
    <dcterms:issued>2021-06</dcterms:issued>
    <dc:type>Tesis doctoral</dc:type>
    <dc:type>Doctoral thesis</dc:type>
    <dcterms:isPartOf>Tesis doctorales</dcterms:isPartOf>
    <dc:format>application/pdf</dc:format>
    <dcterms:extent>274 p.</dcterms:extent>
    <dc:language>spa</dc:language>
    <dc:language>Español</dc:language>
    <dcterms:requires>Lector de PDF</dcterms:requires>
    <dc:rights>Universidad del Alto Tormes</dc:rights>
    <dc:identifier>https://tormes.example.org/handle/7</dc:identifier>
    <iiidcfilename>td_cuesta.pdf</iiidcfilename>
  </qualifieddc></metadata>
</record>
</ListRecords>
</OAI-PMH>
