import org.cpnverify.maven.Build

def build = new Build(basedir)

assert build.log('solver').contains("cpn.solver is 'yices', but must be z3 or smtinterpol.")
assert build.log('timeout').contains("cpn.timeout is '30s', but must be a number of seconds")
assert build.files('target') == []
