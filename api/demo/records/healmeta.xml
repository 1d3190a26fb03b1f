<?xml version="1.0" encoding="UTF-8"?>
<!-- Constructed for the demo. The works, people and institutions are invented. -->
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
<responseDate>2025-01-15T10:00:00Z</responseDate>
<request verb="ListRecords" metadataPrefix="heal">https://idaion.example.org/oai</request>
<ListRecords>
<record>
  <header><identifier>oai:idaion.example.org:16</identifier><datestamp>2025-01-10</datestamp><setSpec>theses:engineering</setSpec></header>
  <metadata><heal:healMeta xmlns:heal="http://seab.lib.ntua.gr/schemas/heal/">
    <heal:type>doctoralThesis</heal:type>
    <heal:title xml:lang="el">Ξηρασία και αποθέματα νερού στα φράγματα της Κρήτης</heal:title>
    <heal:creatorName xml:lang="el">Μαρκάκη, Χρυσή</heal:creatorName>
    <heal:keyword xml:lang="el">κλιματική αλλαγή</heal:keyword>
    <heal:keyword xml:lang="el">ξηρασία</heal:keyword>
    <heal:identifier>https://idaion.example.org/handle/16</heal:identifier>
    <heal:language>el</heal:language>
    <heal:access>free</heal:access>
    <heal:fileFormat>application/pdf</heal:fileFormat>
    <heal:publicationDate>2024</heal:publicationDate>
    <heal:sponsor xml:lang="el">Ίδρυμα Νερού Ιδαίου</heal:sponsor>
    <heal:advisorName xml:lang="el">Σταυρουλάκης, Μιχαήλ</heal:advisorName>
    <heal:committeeMemberName xml:lang="el">Καλλέργη, Ελένη</heal:committeeMemberName>
    <heal:academicPublisher xml:lang="el">Ιδαίο Πολυτεχνείο. Σχολή Μηχανικών. Τμήμα Πολιτικών Μηχανικών</heal:academicPublisher>
  </heal:healMeta></metadata>
</record>
<record>
  <header><identifier>oai:idaion.example.org:17</identifier><datestamp>2025-01-10</datestamp><setSpec>theses:engineering</setSpec></header>
  <metadata><heal:healMeta xmlns:heal="http://seab.lib.ntua.gr/schemas/heal/">
    <heal:type>bachelorThesis</heal:type>
    <heal:title xml:lang="el">Αντοχή παραδοσιακών κτιρίων σε σεισμό</heal:title>
    <heal:creatorName xml:lang="el">Βενέρης, Λουκάς</heal:creatorName>
    <heal:keyword xml:lang="el">σεισμοί</heal:keyword>
    <heal:keyword xml:lang="el">τοιχοποιία</heal:keyword>
    <heal:identifier>https://idaion.example.org/handle/17</heal:identifier>
    <heal:language>el</heal:language>
    <heal:access>free</heal:access>
    <heal:fileFormat>application/pdf</heal:fileFormat>
    <heal:publicationDate>2021</heal:publicationDate>
    <heal:advisorName xml:lang="el">Σταυρουλάκης, Μ.</heal:advisorName>
    <heal:committeeMemberName xml:lang="el">Καλλέργη, Ελένη</heal:committeeMemberName>
    <heal:academicPublisher xml:lang="el">Ιδαίο Πολυτεχνείο. Σχολή Μηχανικών. Τμήμα Πολιτικών Μηχανικών</heal:academicPublisher>
  </heal:healMeta></metadata>
</record>
</ListRecords>
</OAI-PMH>
