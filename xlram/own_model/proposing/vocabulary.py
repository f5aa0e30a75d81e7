"""The field's words in English and Korean, grouped by the idea that each stands for.

A word that is missing here makes a line doubtful, and never wrong: a label is sure only when every
word of it is accounted for.
"""

# Each group's first word names the idea. An underscore joins the words of a phrase.
IDEAS = """
mtbf mean_time_between_failure 고장간평균시간 평균고장간격 평균고장간시간 평균고장시간
mtbpm mean_time_between_planned_maintenance mean_time_between_preventive_maintenance pm_interval
  계획정비간평균시간 예방정비간평균시간 평균예방정비간격 계획정비주기 예방정비주기
mttr mean_time_to_repair mean_repair_time 평균수리시간 평균정비시간
aldt administrative_and_logistic_delay_time logistic_delay 행정및군수지연시간 군수지연시간
ao operational_availability 운용가용도
npv net_present_value present_value 순현재가치 현재가치
cost expense expenditure spend amount 비용 경비 금액 비 액
price acquisition_cost purchase_price purchase_cost procurement_cost acquisition_price 가격 획득비
  획득비용 획득가 구매가 도입가
unit_price unit_cost 단가
investment capital_cost 투자비 투자액 투자비용 투자
growth escalation increase inflation rise 상승 증가 인상
rate ratio share fraction percent percentage 비율 율 률
annual annually yearly a_year per_year each_year per_annum 연간 연 년간 매년
time hour hr duration 시간
period year 기간 연수 년수
life lifetime lifecycle life_cycle service 수명 수명주기
first initial start starting base 첫 최초 초기 시작 기준
operating operation operational usage utilization utilisation flying flight use
  운용 운영 가동 비행 사용
operator crew personnel manning 운용자인건비 운용인력 운용자 운용요원 승무원
fuel pol 연료 유류
labor labour wage 인건 노무 임금
labor_rate labour_rate wage_rate hourly_rate hourly_wage 임률 노무단가 시간당인건비
material part spare_part 재료 자재 부품
maintenance repair servicing 정비 수리
overhaul depot_maintenance depot_overhaul pdm 창정비 오버홀
planned preventive preventative scheduled 계획 예방
unplanned corrective unscheduled 비계획 고장정비 사후 돌발
frequency 빈도 횟수 건수
discount discounting 할인
interest 이자 금리
overhead 간접비 제경비
sustaining sustainment 지속
indirect 간접
support 지원
reliability 신뢰도
availability 가용도 가동률
target goal required requirement objective 목표 목표값 요구
recovery restoration restore 복구 회복 복원
shape 형상
scale characteristic_life 척도 특성수명
weibull 와이블
step increment 간격 증분
interval cycle 주기
system fleet 체계
level echelon shop 계단 단계 제대
confidence 신뢰수준
mission 임무
site base_name location 부대 기지 지역
item component lru 품목 품명 구성품
quantity qty number count 수량 대수 개수
failure 고장
thickness 두께
corrosion 부식
allowance limit 한계 허용 상한
calibration 검교정 교정
equipment instrument 장비 계측기
budget 예산
salvage residual 잔존가치 잔여가치
"""
# Words that say nothing of which figure is meant.
FILLERS = """
a an the of for in on to and with at value parameter input assumed assumption mean average name
의 및 값 모수 파라미터 입력 가정 평균 명 적용 계수값
"""
# What analysts call an input, where that is not its label in other words.
ALSO = {
    "annual_hours": ("annual operating hours", "annual hours", "annual usage"),
    "reliability_recovery_ratio": ("reliability recovery ratio", "recovery factor"),
    "reliability_target": ("reliability threshold", "minimum reliability"),
    "maintainability_shape": ("shape", "beta", "weibull beta", "weibull slope", "shape beta"),
    "maintainability_scale": ("scale", "eta", "weibull eta", "scale eta"),
    "maintainability_planned_cost": ("planned cost", "pm cost", "Cp"),
    "maintainability_unplanned_cost": ("unplanned cost", "cm cost", "failure cost", "Cf"),
    "maintainability_step": ("time step", "ΔT"),
    "cost_system_price": ("acquisition cost",),
    "cost_years": ("service life", "years of service", "operating period", "life in years"),
    "cost_first_year": ("first year of service", "entry into service", "전력화 연도", "시작 연도"),
    "cost_operating_growth": ("crew and fuel growth", "운영유지비 상승률"),
    "cost_frequency_growth": ("growth of repairs with age", "failure growth", "frequency growth"),
    "cost_overhead_rate": ("overhead on labor",),
    "cost_overhaul_cost": ("overhaul cost", "overhaul of the fleet", "overhaul price"),
    "cost_levels.level": ("level",),
    "cost_levels.frequency": ("repairs a year", "repair frequency", "annual repair frequency"),
    "cost_levels.repair_hours": ("man hours", "repair man hours", "정비인시", "정비공수"),
    "cost_levels.labor_rate": ("cost an hour",),
    "cost_levels.material_ratio": ("material, of system price",),
    "cost_alternatives.interval_years": ("overhaul interval",),
    "economic_life_investment": ("investment", "acquisition cost"),
    "economic_life_interest_rate": ("discount rate",),
    "goals_fleet_size": ("fleet size", "보유 대수", "편제 대수"),
    "goals_confidence": ("confidence", "confidence level"),
    "goals_mission_reliability": ("mission reliability",),
    "decision_overhaul_months": ("overhaul time", "overhaul turnaround"),
    "decision_fleet_size": ("보유 대수",),
    "spares_items.price": ("price",),
    "calibration_equipment.price": ("unit price",),
}
