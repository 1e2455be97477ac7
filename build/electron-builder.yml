appId: org.craftport.console
productName: Craftport
directories:
  buildResources: build
  output: dist
files:
  - out/**
  # ssh2 may have compiled two optional speed-ups for the build machine's Node, which Electron cannot load.
  - "!**/node_modules/{cpu-features,nan}/**"
  - "!**/node_modules/ssh2/lib/protocol/crypto/build/**"
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
icon: build/icon.png
publish: null # The release workflow attaches the files, and the app does not update itself.
extraResources:
  - { from: build/command, to: bin }

# The other native modules ship N-API prebuilds, which load in Electron as they are, but not from inside the archive.
npmRebuild: false
asar: true
asarUnpack:
  - "**/*.node"

electronFuses:
  runAsNode: true # How the app serves as the `craftport` command.
  enableCookieEncryption: false # No cookies are kept, and on macOS this would ask for the keychain at every start.
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

win:
  target: [nsis, portable]
nsis:
  oneClick: true
  include: build/installer.nsh
  perMachine: false # Installs into the user's profile, with no administrator.
  artifactName: ${productName}-${version}-setup.${ext}
portable:
  requestExecutionLevel: user
  # A folder for each launch, or a second launch deletes the first one's files. The option's description asks for
  # false, but NsisTarget does so only for true.
  unpackDirName: true
  artifactName: ${productName}-${version}-portable.${ext}

mac:
  target: [dmg, zip]
  category: public.app-category.utilities

linux:
  target: [AppImage, deb]
  category: Utility
  executableName: craftport-console # `craftport` is the command line.
  synopsis: Maintenance console for field technicians
  maintainer: Craftport
deb:
  fpm: [build/deb/craftport=/usr/bin/craftport]
  recommends: [udev]

# A deb package must name a home page, and the project has none yet.
extraMetadata:
  homepage: https://craftport.invalid
