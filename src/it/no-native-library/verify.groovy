import org.cpnverify.maven.Build

def build = new Build(basedir)

assert build.log('fallback') =~ /\[WARNING] .*Z3.*SMTInterpol/

def lemmas = build.lemmas('target/surefire-reports')
assert lemmas.size() == 28
assert lemmas.findAll { it.value != 'Passed' } == ['cpn.Square#natural is valid': 'Unknown']
assert build.text('target/surefire-reports/TEST-cpn.Square.xml').contains('SMTInterpol')
