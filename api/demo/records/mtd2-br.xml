<?xml version="1.0" encoding="UTF-8"?>
<!-- Constructed for the demo. The works, people and institutions are invented. -->
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
<responseDate>2025-01-15T10:00:00Z</responseDate>
<request verb="ListRecords" metadataPrefix="mtd2-br">https://planalto.example.org/oai</request>
<ListRecords>
<record>
  <header><identifier>oai:planalto.example.org:1</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><mtd2br xmlns="http://oai.ibict.br/mtd2-br/">
    <Controle><Sigla>UFPAZ</Sigla><DataAtualizacao>2016-03-18</DataAtualizacao><IdentificacaoDocumento>1</IdentificacaoDocumento><Tipo>Tese ou Dissertação Eletrônica</Tipo></Controle>
    <BibliotecaDigital><Nome>Biblioteca Digital do Planalto Azul</Nome><URL>https://planalto.example.org/</URL></BibliotecaDigital>
    <BibliotecaDepositaria><Nome>Biblioteca Central do Planalto Azul</Nome><NumeroChamada>T 101</NumeroChamada></BibliotecaDepositaria>
    <Titulo Idioma="pt">Formação de professores em escolas rurais de Minas Gerais</Titulo>
    <Arquivo><URL Formato="PDF">https://planalto.example.org/arquivos/1.pdf</URL><Legenda Idioma="pt">Texto completo</Legenda><NivelAcesso>Publico</NivelAcesso></Arquivo>
    <Idioma>pt</Idioma>
    <Grau>Mestre</Grau>
    <Titulacao>Mestre em Educação</Titulacao>
    <Resumo Idioma="pt">Entrevistas com trinta docentes mostram como se aprende a ensinar turmas de várias séries.</Resumo>
    <Assunto Idioma="pt" Esquema="Palavra-chave">educação</Assunto>
    <Assunto Idioma="pt" Esquema="Palavra-chave">formação de professores</Assunto>
    <Assunto Idioma="pt" Esquema="Tabela CNPQ">CIENCIAS HUMANAS::EDUCACAO</Assunto>
    <LocalDefesa><Cidade>Goiânia</Cidade><UF>GO</UF><Pais>BR</Pais></LocalDefesa>
    <DataDefesa>2016-03-18</DataDefesa>
    <Autor><Nome>Luciana Teles Barreto</Nome></Autor>
    <Contribuidor Papel="Orientador"><Nome>Helena Quintão de Arruda</Nome></Contribuidor>
    <Contribuidor Papel="Membro da Banca"><Nome>Marcelo Viana Prates</Nome></Contribuidor>
    <InstituicaoDefesa><Nome>Universidade Federal do Planalto Azul</Nome><Sigla>UFPAZ</Sigla><Pais>BR</Pais><Programa><Nome>Programa de Pós-Graduação em Educação</Nome></Programa></InstituicaoDefesa>
  </mtd2br></metadata>
</record>
<record>
  <header><identifier>oai:planalto.example.org:2</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><mtd2br xmlns="http://oai.ibict.br/mtd2-br/">
    <Controle><Sigla>UFPAZ</Sigla><DataAtualizacao>2020-08-07</DataAtualizacao><IdentificacaoDocumento>2</IdentificacaoDocumento><Tipo>Tese ou Dissertação Eletrônica</Tipo></Controle>
    <BibliotecaDigital><Nome>Biblioteca Digital do Planalto Azul</Nome><URL>https://planalto.example.org/</URL></BibliotecaDigital>
    <Titulo Idioma="pt">Formação de professores em escolas rurais do Ceará</Titulo>
    <Arquivo><URL Formato="PDF">https://planalto.example.org/arquivos/2.pdf</URL><Legenda Idioma="pt">Texto completo</Legenda><NivelAcesso>Publico</NivelAcesso></Arquivo>
    <Idioma>pt</Idioma>
    <Grau>Doutor</Grau>
    <Titulacao>Doutor em Educação</Titulacao>
    <Resumo Idioma="pt">Retoma-se uma pesquisa anterior em outro estado, onde as escolas foram reunidas em polos.</Resumo>
    <Assunto Idioma="pt" Esquema="Palavra-chave">Educacao</Assunto>
    <Assunto Idioma="pt" Esquema="Palavra-chave">Formação de Professor</Assunto>
    <Assunto Idioma="pt" Esquema="Tabela CNPQ">CIENCIAS HUMANAS::EDUCACAO</Assunto>
    <LocalDefesa><Cidade>Goiânia</Cidade><UF>GO</UF><Pais>BR</Pais></LocalDefesa>
    <DataDefesa>2020-08-07</DataDefesa>
    <Autor><Nome>Rafael Nogueira Pimentel</Nome></Autor>
    <Contribuidor Papel="Orientador"><Nome>Helena Q. de Arruda</Nome></Contribuidor>
    <Contribuidor Papel="Membro da Banca"><Nome>Marcelo Viana Prates</Nome></Contribuidor>
    <InstituicaoDefesa><Nome>Universidade Federal do Planalto Azul</Nome><Sigla>UFPAZ</Sigla><Pais>BR</Pais><Programa><Nome>Programa de Pós-Graduação em Educação</Nome></Programa></InstituicaoDefesa>
    <AgenciaFomento><Nome>Fundação de Amparo do Planalto</Nome><Sigla>FAPLAN</Sigla><Pais>BR</Pais></AgenciaFomento>
  </mtd2br></metadata>
</record>
<record>
  <header><identifier>oai:planalto.example.org:3</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><mtd2br xmlns="http://oai.ibict.br/mtd2-br/">
    <Controle><Sigla>UFPAZ</Sigla><DataAtualizacao>2018-12-04</DataAtualizacao><IdentificacaoDocumento>3</IdentificacaoDocumento><Tipo>Tese ou Dissertação Eletrônica</Tipo></Controle>
    <BibliotecaDigital><Nome>Biblioteca Digital do Planalto Azul</Nome><URL>https://planalto.example.org/</URL></BibliotecaDigital>
    <BibliotecaDepositaria><Nome>Biblioteca Central do Planalto Azul</Nome><NumeroChamada>T 103</NumeroChamada></BibliotecaDepositaria>
    <Titulo Idioma="pt">Leitura em voz alta: um estudo de caso na alfabetização</Titulo>
    <Arquivo><URL Formato="PDF">https://planalto.example.org/arquivos/3.pdf</URL><Legenda Idioma="pt">Texto completo</Legenda><NivelAcesso>Publico</NivelAcesso></Arquivo>
    <Idioma>pt</Idioma>
    <Grau>Mestre</Grau>
    <Titulacao>Mestre em Educação</Titulacao>
    <Resumo Idioma="pt">Segundo Lima (2010), ouvir histórias amplia o vocabulário. Acompanhou-se uma turma por um ano.</Resumo>
    <Assunto Idioma="pt" Esquema="Palavra-chave">educação</Assunto>
    <Assunto Idioma="pt" Esquema="Palavra-chave">leitura</Assunto>
    <Assunto Idioma="pt" Esquema="Tabela CNPQ">CIENCIAS HUMANAS::EDUCACAO</Assunto>
    <LocalDefesa><Cidade>Goiânia</Cidade><UF>GO</UF><Pais>BR</Pais></LocalDefesa>
    <DataDefesa>2018-12-04</DataDefesa>
    <Autor><Nome>Camila Azevedo Lins</Nome></Autor>
    <Contribuidor Papel="Orientador"><Nome>Prof. Dra. Helena Quintão de Arruda</Nome></Contribuidor>
    <Contribuidor Papel="Membro da Banca"><Nome>Marcelo Viana Prates</Nome></Contribuidor>
    <InstituicaoDefesa><Nome>Universidade Federal do Planalto Azul</Nome><Sigla>UFPAZ</Sigla><Pais>BR</Pais><Programa><Nome>Programa de Pós-Graduação em Educação</Nome></Programa></InstituicaoDefesa>
  </mtd2br></metadata>
</record>
<record>
  <header><identifier>oai:planalto.example.org:4</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><mtd2br xmlns="http://oai.ibict.br/mtd2-br/">
    <Controle><Sigla>UFPAZ</Sigla><DataAtualizacao>2017-05-26</DataAtualizacao><IdentificacaoDocumento>4</IdentificacaoDocumento><Tipo>Tese ou Dissertação Eletrônica</Tipo></Controle>
    <BibliotecaDigital><Nome>Biblioteca Digital do Planalto Azul</Nome><URL>https://planalto.example.org/</URL></BibliotecaDigital>
    <Titulo Idioma="pt">Qualidade da água dos igarapés de Manaus</Titulo>
    <Arquivo><URL Formato="PDF">https://planalto.example.org/arquivos/4.pdf</URL><Legenda Idioma="pt">Texto completo</Legenda><NivelAcesso>Publico</NivelAcesso></Arquivo>
    <Idioma>pt</Idioma>
    <Grau>Mestre</Grau>
    <Titulacao>Mestre em Recursos Hídricos</Titulacao>
    <Resumo Idioma="pt">Coliformes e oxigênio dissolvido foram medidos na cheia e na vazante.</Resumo>
    <Assunto Idioma="pt" Esquema="Palavra-chave">poluição da água</Assunto>
    <Assunto Idioma="pt" Esquema="Palavra-chave">saneamento</Assunto>
    <Assunto Idioma="pt" Esquema="Tabela CNPQ">ENGENHARIAS::ENGENHARIA SANITARIA</Assunto>
    <LocalDefesa><Cidade>Goiânia</Cidade><UF>GO</UF><Pais>BR</Pais></LocalDefesa>
    <DataDefesa>2017-05-26</DataDefesa>
    <Autor><Nome>Tiago Mourão Sales</Nome></Autor>
    <Contribuidor Papel="Orientador"><Nome>Otávio Brandão Leme</Nome></Contribuidor>
    <Contribuidor Papel="Membro da Banca"><Nome>Marcelo Viana Prates</Nome></Contribuidor>
    <InstituicaoDefesa><Nome>Universidade Federal do Planalto Azul</Nome><Sigla>UFPAZ</Sigla><Pais>BR</Pais><Programa><Nome>Programa de Pós-Graduação em Recursos Hídricos</Nome></Programa></InstituicaoDefesa>
    <AgenciaFomento><Nome>Fundação de Amparo do Planalto</Nome><Sigla>FAPLAN</Sigla><Pais>BR</Pais></AgenciaFomento>
  </mtd2br></metadata>
</record>
<record>
  <header><identifier>oai:planalto.example.org:5</identifier><datestamp>2025-01-10</datestamp></header>
  <metadata><mtd2br xmlns="http://oai.ibict.br/mtd2-br/">
    <Controle><Sigla>UFPAZ</Sigla><DataAtualizacao>2022-10-14</DataAtualizacao><IdentificacaoDocumento>5</IdentificacaoDocumento><Tipo>Tese ou Dissertação Eletrônica</Tipo></Controle>
    <BibliotecaDigital><Nome>Biblioteca Digital do Planalto Azul</Nome><URL>https://planalto.example.org/</URL></BibliotecaDigital>
    <BibliotecaDepositaria><Nome>Biblioteca Central do Planalto Azul</Nome><NumeroChamada>T 105</NumeroChamada></BibliotecaDepositaria>
    <Titulo Idioma="pt">Mercúrio em peixes de rios próximos a Manaus</Titulo>
    <Arquivo><URL Formato="PDF">https://planalto.example.org/arquivos/5.pdf</URL><Legenda Idioma="pt">Texto completo</Legenda><NivelAcesso>Restrito</NivelAcesso></Arquivo>
    <Idioma>pt</Idioma>
    <Grau>Doutor</Grau>
    <Titulacao>Doutor em Recursos Hídricos</Titulacao>
    <Resumo Idioma="pt">A concentração cresce ao longo da cadeia alimentar e diminui com a distância do garimpo.</Resumo>
    <Assunto Idioma="pt" Esquema="Palavra-chave">Poluição das águas</Assunto>
    <Assunto Idioma="pt" Esquema="Palavra-chave">garimpo</Assunto>
    <Assunto Idioma="pt" Esquema="Tabela CNPQ">ENGENHARIAS::ENGENHARIA SANITARIA</Assunto>
    <LocalDefesa><Cidade>Goiânia</Cidade><UF>GO</UF><Pais>BR</Pais></LocalDefesa>
    <DataDefesa>2022-10-14</DataDefesa>
    <Autor><Nome>Beatriz Falcão Rios</Nome></Autor>
    <Contribuidor Papel="Orientador"><Nome>Otávio Brandão Leme</Nome></Contribuidor>
    <Contribuidor Papel="Membro da Banca"><Nome>Marcelo Viana Prates</Nome></Contribuidor>
    <InstituicaoDefesa><Nome>Universidade Federal do Planalto Azul</Nome><Sigla>UFPAZ</Sigla><Pais>BR</Pais><Programa><Nome>Programa de Pós-Graduação em Recursos Hídricos</Nome></Programa></InstituicaoDefesa>
    <AgenciaFomento><Nome>Fundação de Amparo do Planalto</Nome><Sigla>FAPLAN</Sigla><Pais>BR</Pais></AgenciaFomento>
  </mtd2br></metadata>
</record>
</ListRecords>
</OAI-PMH>
