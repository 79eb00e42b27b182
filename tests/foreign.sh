# shellcheck shell=bash
# Sourced from the root of the checkout. It runs the programs of another Debian system, unpacked in a folder, by that
# system's own dynamic linker, and under qemu if need be. So it needs neither a chroot nor binfmt_misc.
# shellcheck source=scripts/debian.sh
. scripts/debian.sh
debian_install clang lld llvm qemu-user

foreign_r=(
  libc6-dev libopenblas-pthread-dev r-base-core r-cran-{data.table,mass,matrix,psych,quadprog,survey,testthat,vgam}
)

# write_script FILE COMMAND
write_script() {
  rm -f "$1"
  printf '#!/bin/sh\n%s\n' "$2" >"$1"
  chmod +x "$1"
}

# shellcheck disable=SC2016 # The scripts read these variables when they run.
unpack_foreign() {
  debian_open apt "$1" "$2"
  debian_unpack root "${foreign_r[@]}" "${@:3}"

  local home=root/usr/lib/R
  cp $home/etc/Renviron.ucf root/etc/R/Renviron
  # These would add this machine's packages.
  sed -i '/^R_LIBS/d' root/etc/R/Renviron{,.site}
  sed -i -E 's,^(R_(HOME|SHARE|INCLUDE|DOC)_DIR=)/,\1$FOREIGN_ROOT/,' $home/bin/R
  mv $home/bin/exec/R $home/bin/R.program
  mv $home/bin/Rscript $home/bin/Rscript.program
  write_script $home/bin/exec/R 'exec $RUN "$FOREIGN_ROOT/usr/lib/R/bin/R.program" "$@"'
  write_script $home/bin/Rscript 'RHOME=$FOREIGN_ROOT/usr/lib/R exec $RUN "$FOREIGN_ROOT/usr/lib/R/bin/Rscript.program" "$@"'

  mkdir root/commands
  write_script root/commands/R 'exec "$FOREIGN_ROOT/usr/lib/R/bin/R" "$@"'
  write_script root/commands/Rscript 'exec "$FOREIGN_ROOT/usr/lib/R/bin/Rscript" "$@"'
  write_script root/commands/python3 'PYTHONHOME=$FOREIGN_ROOT/usr exec $RUN "$FOREIGN_ROOT/usr/bin/python3" "$@"'
  write_script root/commands/run 'exec $EMULATOR "$LINKER" --inhibit-cache --library-path "$LIBRARIES:$LD_LIBRARY_PATH" "$@"'
  printf '%s\n' 'CC = $(FOREIGN_CC)' 'LIBR = -L$(R_HOME)/lib -lR' 'LDFLAGS = -L$(FOREIGN_BLAS)' >root/Makevars
}

# enter_foreign SUITE ARCHITECTURE PACKAGE...
# From here on, R, Rscript and python3 are that system's, $CC compiles for it, and $RUN runs a program in it.
enter_foreign() {
  local name machine=x86_64 linker=ld-linux-x86-64.so.2
  EMULATOR=
  if [ "$2" = arm64 ]; then
    machine=aarch64 linker=ld-linux-aarch64.so.1 EMULATOR=qemu-aarch64
    unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
  fi
  name=$1-$2-$(echo "${foreign_r[@]}" "$@" | cksum | cut -d' ' -f1)
  FOREIGN_ROOT=$(debian_cached "$name" unpack_foreign "$@")

  local lib=$FOREIGN_ROOT/lib/$machine-linux-gnu usr=$FOREIGN_ROOT/usr/lib
  export EMULATOR FOREIGN_ROOT FOREIGN_BLAS=$usr/$machine-linux-gnu/openblas-pthread LINKER=$lib/$linker
  export LIBRARIES=$lib:$usr/$machine-linux-gnu:$FOREIGN_BLAS:$usr/R/lib:$usr
  export FOREIGN_CC="clang --target=$machine-linux-gnu --sysroot=$FOREIGN_ROOT -fuse-ld=lld -Qunused-arguments"
  export CC=$FOREIGN_CC RUN=$FOREIGN_ROOT/commands/run PATH=$FOREIGN_ROOT/commands:$PATH
  export R_MAKEVARS_USER=$FOREIGN_ROOT/Makevars R_LIBS_SITE=$usr/R/site-library WYNN_EXPECTED_PROVIDER=openblas
}
