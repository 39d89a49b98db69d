import org.cpnverify.maven.Build

def build = new Build(basedir)

def lemmas = build.lemmas('target/surefire-reports')
assert lemmas.size() == 26
assert lemmas.values().every { it == 'Passed' }
assert lemmas.containsKey('cpn.Ticket#served is preserved by enter')
assert build.files('target/surefire-reports') == ['TEST-cpn.Ticket.xml']
assert build.files('target/cpn') == ['index.html']
assert build.log('z3').contains('[INFO] Lemmas: 26, Failures: 0, Errors: 0')
assert !build.log('z3').contains('[WARNING]')

assert build.lemmas('target/smtinterpol') == lemmas
def exported = build.files('target/export').findAll { it.endsWith('.smt2') }
assert exported.any { build.text("target/export/$it").contains('(set-info :status unsat)') }

['cpn:verify-invariants', 'cpn:show', 'cpn.timeout'].each { assert build.log('help').contains(it) }
return true
