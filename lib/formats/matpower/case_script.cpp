#include "formats/matpower/case_script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "common/input_error.hpp"
#include "formats/matpower/expression.hpp"
#include "formats/matpower/statements.hpp"
#include "formats/text.hpp"

namespace gridmend {

namespace {

using namespace matpower;

/// What idx_bus, idx_gen and idx_brch define, and MATLAB's own constants.
Workspace with_constants() {
    Workspace workspace;
    for (const std::string_view names :
         {"PQ PV REF NONE", "BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
          "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN PC1 PC2 QC1MIN QC1MAX QC2MIN "
          "QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF",
          "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS ANGMIN ANGMAX"}) {
        int column = 0;
        for (const std::string_view name : split(names, " ")) {
            workspace.variables.emplace(name, Matrix::scalar(++column));
        }
    }
    const std::pair<const char*, double> constants[] = {{"pi", std::numbers::pi},
                                                        {"Inf", INFINITY},
                                                        {"inf", INFINITY},
                                                        {"NaN", NAN},
                                                        {"nan", NAN},
                                                        {"true", 1},
                                                        {"false", 0}};
    for (const auto& [name, value] : constants) workspace.variables[name] = Matrix::scalar(value);
    return workspace;
}

class CaseScript {
  public:
    CaseScript(std::string_view text, const std::string& file)
        : file_(file), statements_(split_statements(text, file)) {}

    CaseTables run() {
        for (; next_ < statements_.size(); ++next_) {
            const Statement& statement = statements_[next_];
            const std::string_view word = leading_name(statement.text);
            if (word == "return" || (word == "function" && next_ > 0)) break;
            try {
                run_statement(statement, word);
            } catch (const NotUnderstood& error) {
                throw InputError({file_, error.line > 0 ? error.line : statement.line},
                                 fmt::format("cannot apply this statement: {}; to be safe, write "
                                             "the case out with MATPOWER's savecase",
                                             error.what()));
            }
        }
        return {table("bus", base_kv), table("gen", pmax), table("branch", br_status),
                workspace_.variables[prefix_ + "dcline"].rows, load_changes_};
    }

  private:
    void run_statement(const Statement& statement, std::string_view word) {
        const std::string_view rest = trim(std::string_view(statement.text).substr(word.size()));
        if (word == "function") {
            // Version 1 of the format returns the tables one by one, not in a struct.
            prefix_ = rest.starts_with('[') ? "" : std::string(leading_name(rest)) + '.';
        } else if (word == "if") {
            const Matrix condition = evaluate(rest, statement.line, workspace_);
            if (!condition.is_scalar()) throw NotUnderstood("its condition is a matrix");
            if (condition.values[0] == 0) skip_block();
        } else if (is_among(word, "for parfor while switch try else elseif")) {
            throw NotUnderstood(quote(word) + " is not supported");
        } else if (statement.equals != std::string::npos) {
            run_assignment(statement, word);
        } else if (!is_among(word, "end endif endfunction define_constants disp fprintf clc")) {
            throw NotUnderstood("it may change the case in ways that gridmend cannot see");
        }
    }

    void skip_block() {
        for (int depth = 1; depth > 0 && next_ + 1 < statements_.size();) {
            const std::string_view word = leading_name(statements_[++next_].text);
            depth += is_among(word, "if for parfor while switch try");
            depth -= is_among(word, "end endif endfor endwhile");
            if (depth == 1 && word.starts_with("else")) {
                if (word == "else") return;
                throw NotUnderstood("\"elseif\" is not supported", statements_[next_].line);
            }
        }
    }

    /// A value that cannot be worked out is forgotten, so that it matters only if it is used.
    void run_assignment(const Statement& statement, std::string_view name) {
        const std::string_view left = std::string_view(statement.text).substr(0, statement.equals);
        const std::string_view right =
            std::string_view(statement.text).substr(statement.equals + 1);
        if (name.empty()) {
            if (right.find("idx_") != std::string_view::npos) return;  // Defined already.
            throw NotUnderstood("it sets several variables");
        }
        if (std::string(name) + '.' == prefix_) {
            if (is_among(trim(right), "struct struct() []")) return;
            throw NotUnderstood("it replaces the whole case");
        }
        std::optional<Destination> destination;
        try {
            destination = evaluate_destination(left, workspace_);
            store(*destination, evaluate(right, statement.line, workspace_), statement.line);
        } catch (const NotUnderstood&) {
            if (touches_what_is_used(name, destination)) throw;
            if (destination && destination->block) {
                assign(workspace_.variables[destination->name], *destination->block,
                       Matrix::scalar(NAN));
            } else {
                workspace_.variables.erase(std::string(name));
            }
        }
    }

    void store(const Destination& destination, Matrix value, int line) {
        Matrix& variable = workspace_.variables[destination.name];
        if (!destination.block) {
            value.lines.resize(value.rows, line);
            variable = std::move(value);
            return;
        }
        assign(variable, *destination.block, value);
        const std::vector<std::size_t>& columns = destination.block->columns;
        if (destination.name == prefix_ + "bus" && std::count(columns.begin(), columns.end(), pd)) {
            load_changes_.push_back(line);
        }
    }

    bool touches_what_is_used(std::string_view name,
                              const std::optional<Destination>& destination) const {
        const std::pair<const char*, std::vector<std::size_t>> used[] = {
            {"bus", {bus_i, bus_type, pd, base_kv}},
            {"gen", {gen_bus, gen_status, pmax}},
            {"branch", {f_bus, t_bus, tap, br_status}}};
        for (const auto& [table, columns] : used) {
            if (name != prefix_ + table) continue;
            if (!destination || !destination->block) return true;
            const std::vector<std::size_t>& set = destination->block->columns;
            return std::find_first_of(set.begin(), set.end(), columns.begin(), columns.end()) !=
                   set.end();
        }
        return false;
    }

    Matrix table(const std::string& name, std::size_t last_column) {
        const auto found = workspace_.variables.find(prefix_ + name);
        if (found == workspace_.variables.end()) {
            throw InputError({file_}, fmt::format("there is no {}{} table, so this is not a "
                                                  "MATPOWER case",
                                                  prefix_, name));
        }
        check_columns(found->second, last_column, prefix_ + name, file_);
        return std::move(found->second);
    }

    const std::string& file_;
    std::vector<Statement> statements_;
    std::size_t next_ = 0;
    std::string prefix_ = "mpc.";
    Workspace workspace_ = with_constants();
    std::vector<int> load_changes_;
};

}  // namespace

CaseTables run_case_script(std::string_view text, const std::string& file) {
    return CaseScript(text, file).run();
}

}  // namespace gridmend
