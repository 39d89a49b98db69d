import org.cpnverify.maven.Build

def build = new Build(basedir)

def lemmas = build.lemmas('target/my reports')
assert lemmas['cpn.Counter#natural is preserved by step'] == 'Passed'
assert lemmas['cpn.Greek#\u03b1\u03b2 is valid'] == 'Passed'
assert build.files('target') == [
    'first/index.html',
    'my reports/TEST-cpn.Counter.xml',
    'my reports/TEST-cpn.Greek.xml',
    'second/index.html']
