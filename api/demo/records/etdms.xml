<?xml version="1.0" encoding="UTF-8"?>
<!-- Constructed for the demo. The works, people and institutions are invented. -->
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
<responseDate>2025-01-15T10:00:00Z</responseDate>
<request verb="ListRecords" metadataPrefix="etdms">https://northmere.example.org/oai</request>
<ListRecords>
<record>
  <header><identifier>oai:northmere.example.org:ms-1</identifier><datestamp>2025-01-10</datestamp><setSpec>masters</setSpec></header>
  <metadata><thesis xmlns="http://www.ndltd.org/standards/metadata/etdms/1.0/">
    <title>A survey of teaching with Java applets</title>
    <creator>Penhallow, Corin</creator>
    <subject>Java (Computer program language)</subject>
    <subject>Education</subject>
    <description>Forty courses that once used applets were asked what replaced them.</description>
    <contributor role="advisor">Lindqvist-Rao, Per</contributor>
    <date>2016</date>
    <type>Electronic Thesis or Dissertation</type>
    <format>application/pdf</format>
    <identifier>https://northmere.example.org/handle/ms-1</identifier>
    <language>en</language>
    <degree><name>Master of Science</name><level>masters</level><discipline>Department of Computer Science</discipline><grantor>Northmere University</grantor></degree>
  </thesis></metadata>
</record>
<record>
  <header><identifier>oai:northmere.example.org:ms-2</identifier><datestamp>2025-01-10</datestamp><setSpec>masters</setSpec></header>
  <metadata><thesis xmlns="http://www.ndltd.org/standards/metadata/etdms/1.0/">
    <title>Reading skills of children who learn to program</title>
    <creator>Castellane, Wren</creator>
    <subject>Education</subject>
    <subject>Reading</subject>
    <description>No gain in reading was found, though spelling improved.</description>
    <contributor role="advisor">Lindqvist-Rao, Per</contributor>
    <date>2020</date>
    <type>Electronic Thesis or Dissertation</type>
    <format>application/pdf</format>
    <identifier>https://northmere.example.org/handle/ms-2</identifier>
    <language>en</language>
    <degree><name>Master of Science</name><level>masters</level><discipline>Department of Computer Science</discipline><grantor>Northmere University</grantor></degree>
  </thesis></metadata>
</record>
</ListRecords>
</OAI-PMH>
