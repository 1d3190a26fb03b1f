<?xml version="1.0" encoding="UTF-8"?>
<!-- Constructed for the demo. The works, people and institutions are invented. -->
<collection xmlns="http://www.loc.gov/MARC21/slim">
<record>
  <leader>00000nam a2200000 i 4500</leader>
  <controlfield tag="001">nm-1</controlfield>
  <controlfield tag="008">190101s2018    xx      bm   000 0 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Thornquist, Maren,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Water pollution and the shellfish beds in Galway.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">221 leaves ;</subfield><subfield code="c">30 cm</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield></datafield>
  <datafield tag="502" ind1=" " ind2=" "><subfield code="b">Ph. D.</subfield><subfield code="c">Northmere University</subfield><subfield code="d">2018.</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Water pollution.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Okonedo, Ruth A.,</subfield><subfield code="e">degree supervisor.</subfield></datafield>
  <datafield tag="852" ind1=" " ind2=" "><subfield code="a">Northmere University Library</subfield><subfield code="h">THESIS 2018/1</subfield></datafield>
</record>
<record>
  <leader>00000nam a2200000 i 4500</leader>
  <controlfield tag="001">nm-2</controlfield>
  <controlfield tag="008">190101s2015    xx      bm   000 0 eng d</controlfield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Marchbanks, Oren,</subfield><subfield code="e">author.</subfield></datafield>
  <datafield tag="245" ind1="1" ind2="0"><subfield code="a">Sorting networks for small processors.</subfield></datafield>
  <datafield tag="300" ind1=" " ind2=" "><subfield code="a">132 leaves ;</subfield><subfield code="c">30 cm</subfield></datafield>
  <datafield tag="338" ind1=" " ind2=" "><subfield code="a">volume</subfield><subfield code="b">nc</subfield></datafield>
  <datafield tag="502" ind1=" " ind2=" "><subfield code="b">Ph. D.</subfield><subfield code="c">Northmere University</subfield><subfield code="d">2015.</subfield></datafield>
  <datafield tag="650" ind1=" " ind2="0"><subfield code="a">Algorithms.</subfield></datafield>
  <datafield tag="700" ind1="1" ind2=" "><subfield code="a">Lindqvist-Rao, Per,</subfield><subfield code="e">degree supervisor.</subfield></datafield>
  <datafield tag="852" ind1=" " ind2=" "><subfield code="a">Northmere University Library</subfield><subfield code="h">THESIS 2015/2</subfield></datafield>
</record>
</collection>
