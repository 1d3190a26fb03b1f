import pytest
from lxml import etree

_OAI = "http://www.openarchives.org/OAI/2.0/"


@pytest.fixture(scope="session")
def validate(shared, tmp_path_factory):
    """Check a response against the official schemas. Those of oai_dc and qdc cannot share a validator."""
    schemas, folder = shared / "formats/schemas", tmp_path_factory.mktemp("schemas")

    class Offline(etree.Resolver):
        def resolve(self, url, _, context):
            if url.startswith("http"):
                name = url.rpartition("/")[2]
                return self.resolve_filename(str(schemas / "oai" / name), context)
            return None

    def schema(name, inside, namespace):
        head = f'<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="{namespace}">'
        (folder / name).write_text(f"{head}{inside}</schema>")
        return folder / name

    def compiled(payloads):
        files = {_OAI: schemas / "oai/OAI-PMH.xsd", f"{_OAI}oai-identifier": schemas / "oai/oai-identifier.xsd"}
        imports = "".join(f'<import namespace="{n}" schemaLocation="{f}"/>' for n, f in (files | payloads).items())
        parser = etree.XMLParser(no_network=True)
        parser.resolvers.add(Offline())
        return etree.XMLSchema(etree.parse(schema("all.xsd", imports, "urn:all"), parser))

    qdc = "http://dspace.org/qualifieddc/"
    qualified = compiled({qdc: schema("qdc.xsd", f'<include schemaLocation="{schemas}/qdc/qualifieddc.xsd"/>', qdc)})
    etdms = "http://www.ndltd.org/standards/metadata/etdms/1.0/"
    others = compiled({f"{_OAI}oai_dc/": schemas / "oai/oai_dc.xsd", etdms: schemas / "etdms/etdms-1.0.xsd"})
    return lambda root: (others if root.find(".//{*}qualifieddc") is None else qualified).assertValid(root)
