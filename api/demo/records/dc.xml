<?xml version="1.0" encoding="UTF-8"?>
<!-- Constructed for the demo. The works, people and institutions are invented. -->
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
<responseDate>2025-01-15T10:00:00Z</responseDate>
<request verb="ListRecords" metadataPrefix="oai_dc">https://northmere.example.org/oai</request>
<ListRecords>
<record>
  <header><identifier>oai:northmere.example.org:art-1</identifier><datestamp>2025-01-10</datestamp><setSpec>articles</setSpec></header>
  <metadata><oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
    <dc:title>Retreating glaciers and the water supply of Peru</dc:title>
    <dc:creator>Halloran, Desmond</dc:creator>
    <dc:subject>Climate change</dc:subject>
    <dc:subject>Glaciers</dc:subject>
    <dc:date>2024-02-01T09:30:00Z</dc:date>
    <dc:date>2023</dc:date>
    <dc:type>info:eu-repo/semantics/article</dc:type>
    <dc:source>Journal of Constructed Hydrology</dc:source>
    <dc:identifier>https://northmere.example.org/handle/art-1</dc:identifier>
    <dc:language>en</dc:language>
  </oai_dc:dc></metadata>
</record>
<record>
  <header><identifier>oai:northmere.example.org:art-2</identifier><datestamp>2025-01-10</datestamp><setSpec>articles</setSpec></header>
  <metadata><oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
    <dc:title>Editorial</dc:title>
    <dc:creator>Whitlock, Amara</dc:creator>
    <dc:date>2024-02-01T09:30:00Z</dc:date>
    <dc:date>2019</dc:date>
    <dc:type>info:eu-repo/semantics/article</dc:type>
    <dc:source>Journal of Constructed Hydrology</dc:source>
    <dc:identifier>https://northmere.example.org/handle/art-2</dc:identifier>
    <dc:language>en</dc:language>
  </oai_dc:dc></metadata>
</record>
<record>
  <header><identifier>oai:northmere.example.org:art-3</identifier><datestamp>2025-01-10</datestamp><setSpec>articles</setSpec></header>
  <metadata><oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">
    <dc:title>Editorial</dc:title>
    <dc:creator>Okonedo, Ruth A.</dc:creator>
    <dc:date>2024-02-01T09:30:00Z</dc:date>
    <dc:date>2021</dc:date>
    <dc:type>info:eu-repo/semantics/article</dc:type>
    <dc:source>Journal of Constructed Hydrology</dc:source>
    <dc:identifier>https://northmere.example.org/handle/art-3</dc:identifier>
    <dc:language>en</dc:language>
  </oai_dc:dc></metadata>
</record>
</ListRecords>
</OAI-PMH>
