version: v2
clean: true
plugins:
  - local: node_modules/.bin/protoc-gen-ts_proto
    out: lib/generated
    strategy: all
    opt:
      - env=node
      - esModuleInterop=true
      - importSuffix=.js
      - outputServices=grpc-js
      - outputClientImpl=false
      - outputJsonMethods=false
      - outputPartialMethods=false
      - exportCommonSymbols=false
      - annotateFilesWithVersion=false
      - enumsAsLiterals=true
      - removeEnumPrefix=true
      - unrecognizedEnum=false
