import org.cpnverify.maven.Build

def build = new Build(basedir)

def lines = build.console('parent')
assert lines.size() == 1
assert lines[0] =~ /^\[INFO] No nets: .* does not exist/
assert build.log('classes').contains('org.cpnverify.maven.VerifyInvariantsMojo')
assert !(build.log('classes') =~ /com\.microsoft\.z3|smtinterpol|org\.sosy_lab/)
assert build.files('target') == []

assert build.log('reactor') =~ /\[WARNING] No nets: .*no-net.* holds no \.cpn file/
assert build.log('reactor') =~ /\[WARNING] .*counter\.cpn.*no checks/
