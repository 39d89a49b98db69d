import org.cpnverify.maven.Build

def build = new Build(basedir)

['own', 'skipTests', 'maven.test.skip'].each {
  assert build.console(it) == ['[INFO] Verification is skipped.']
}
assert build.files('target/surefire-reports') == []
assert build.lemmas('target/overridden')['cpn.Counter#natural is preserved by step'] == 'Violated'
