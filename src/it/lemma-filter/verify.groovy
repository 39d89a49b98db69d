import org.cpnverify.maven.Build

def build = new Build(basedir)

assert build.lemmas('target/served').keySet() == [
    'holds initially',
    'is preserved by arrive',
    'is preserved by take',
    'is preserved by enter',
    'is preserved by leave'].collect { "cpn.Ticket#served $it" as String } as Set
assert build.files('target/served') == ['TEST-cpn.Ticket.xml']
assert !(build.log('served') =~ /Established.*served/)

assert build.log('typo').contains("No lemma matches cpn.lemmas 'Ticket#sevred*'")
assert build.log('typo').contains('[Counter, Ticket]')
assert build.log('allowed').contains("[WARNING] No lemma matches cpn.lemmas 'Elsewhere'")
assert build.files('target/surefire-reports') == []
