import org.cpnverify.maven.Build

def build = new Build(basedir)

assert build.log('before').contains('Net Old')
assert build.files('target/renamed') ==
    ['TEST-cpn.New.xml', 'TEST-cpn.ParserTest.xml', 'TEST-shop.CartTest.xml']

assert build.log('again').contains('SMT-LIB')
assert build.files('target/surefire-reports') == []
assert build.files('target/cpn') == []
