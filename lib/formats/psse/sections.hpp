#pragma once

#include "formats/psse/records.hpp"

namespace gridmend::psse {

/// In the order of version 35.
enum class Section {
    bus,
    load,
    fixed_shunt,
    generator,
    branch,
    switching_device,
    transformer,
    area,
    two_terminal_dc,
    vsc_dc,
    impedance_correction,
    multi_terminal_dc,
    multi_section_line,
    zone,
    transfer,
    owner,
    facts,
    switched_shunt,
    gne,
    induction_machine,
    substation,
    unknown
};

/// The section that the record `end` opens: the one that its comment begins, since other programs
/// leave sections out, or else the next that this version has.
Section section_after(Section section, const Record& end, int version);

}  // namespace gridmend::psse
