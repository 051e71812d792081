#include "hepmc3_reader.h"

#include <HepMC3/GenEvent.h>
#include <HepMC3/ReaderAscii.h>

size_t read_with_hepmc3(const char *path) {
    HepMC3::ReaderAscii reader(path);
    HepMC3::GenEvent event;
    size_t n = 0;
    while (reader.read_event(event) && !reader.failed())
        n++;
    return n;
}
