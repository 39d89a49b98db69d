import org.cpnverify.maven.Build

def build = new Build(basedir)

def lemmas = build.lemmas('target/surefire-reports')
['Typo', 'Nowhere', 'drawing'].each { assert lemmas["cpn.$it#sources compile" as String] == 'InvalidSource' }
assert lemmas['cpn.Counter#natural is preserved by step'] == 'Passed'

def log = build.log('errors')
assert log =~ /\[ERROR] .*typo\.cpn:\[5,20] .*total/
assert log.contains('Lemmas: 7, Failures: 0, Errors: 3')
assert !log.contains('\tat org.')
